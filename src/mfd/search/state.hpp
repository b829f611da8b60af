#pragma once

#include <algorithm>
#include <vector>

#include "mfd/search/model.hpp"
#include "mfd/search/path_set.hpp"

namespace mfd {

/// What is known of k paths at one point of the search, with a trail to go back along.
/// Every change is noted for the rules that depend on it. A contradiction sets `failed`.
template <typename Set>
class State {
 public:
  struct Row {
    Set must;  ///< the paths that use the row
    Set may;   ///< the paths that can, `must` included
    /// At least this many paths beyond `must` are needed.
    int missing = 0;

    Set undecided() const { return may - must; }
  };
  struct Mark {
    std::size_t rows;
    std::size_t weights;
  };

  State(const SearchModel& searched, std::size_t paths)
      : model(searched),
        k(static_cast<PathId>(paths)),
        nobody(k),
        everybody(k),
        moved(k),
        stale_rows(model.rows.size(), 1),
        stale_nodes(model.graph.node_count(), 1),
        low_(k, 1),
        high_(k, model.graph.largest_flow()),
        unfixed_(k) {
    for (PathId path = 0; path < k; ++path) everybody.insert(path);
    if (model.graph.largest_flow() > 1) unfixed_ = everybody;
    rows_.assign(model.rows.size(), {nobody, everybody});
    rows_[model.node_row(FlowGraph::source)].must = everybody;
    rows_[model.node_row(model.graph.sink())].must = everybody;
    row_trail_.reserve(4 * rows_.size());
    weight_trail_.reserve(8 * paths);
  }

  const Row& row(RowId id) const { return rows_[id]; }
  Flow low(PathId path) const { return low_[path]; }
  Flow high(PathId path) const { return high_[path]; }
  const Set& unfixed() const { return unfixed_; }

  Set only(PathId path) const {
    Set set = nobody;
    set.insert(path);
    return set;
  }

  /// Puts the `forced` paths on the row and keeps the `barred` ones off it.
  void restrict(RowId id, const Set& forced, const Set& barred) {
    Row& row = rows_[id];
    if (!((forced - row.must) | (barred & row.may)).any()) return;
    row_trail_.push_back({id, row});
    row.missing = std::max(0, row.missing - (forced - row.must).size());
    row.must |= forced;
    row.may -= barred;
    if ((row.must - row.may).any()) fail(id);
    stale_rows[id] = stale_nodes[model.rows[id].tail] = stale_nodes[model.rows[id].head] = 1;
    routes_changed = true;
  }
  void force(RowId id, const Set& paths) { restrict(id, paths, nobody); }
  void bar(RowId id, const Set& paths) { restrict(id, nobody, paths); }

  void raise_missing(RowId id, int missing) {
    if (missing <= rows_[id].missing) return;
    row_trail_.push_back({id, rows_[id]});
    rows_[id].missing = missing;
  }

  /// Keeps the path's weight within [low, high]. `cause` takes the blame if nothing is left.
  void bound(PathId path, Flow low, Flow high, RowId cause) {
    if (low <= low_[path] && high >= high_[path]) return;
    low = std::max(low, low_[path]);
    high = std::min(high, high_[path]);
    if (low > high) return fail(cause);
    weight_trail_.push_back({path, low_[path], high_[path]});
    low_[path] = low;
    high_[path] = high;
    moved.insert(path);
    if (low == high) unfixed_.erase(path);
  }

  void fail(RowId cause) {
    if (!failed) culprit = cause;
    failed = true;
  }

  Mark mark() const { return {row_trail_.size(), weight_trail_.size()}; }

  /// Marks are taken where the rules have come to rest, so nothing is stale there.
  void undo(Mark mark) {
    for (; row_trail_.size() > mark.rows; row_trail_.pop_back()) {
      rows_[row_trail_.back().id] = std::move(row_trail_.back().row);
    }
    for (; weight_trail_.size() > mark.weights; weight_trail_.pop_back()) {
      const OldWeight& old = weight_trail_.back();
      low_[old.path] = old.low;
      high_[old.path] = old.high;
      unfixed_.insert(old.path);
    }
    std::fill(stale_rows.begin(), stale_rows.end(), 0);
    std::fill(stale_nodes.begin(), stale_nodes.end(), 0);
    moved = nobody;
    failed = routes_changed = false;
  }

  const SearchModel& model;
  const PathId k;
  Set nobody;
  Set everybody;

  /// Paths whose interval has narrowed since the sums last saw it.
  Set moved;
  std::vector<std::uint16_t> stale_rows;  // not bytes: a byte store may alias anything
  std::vector<std::uint16_t> stale_nodes;
  bool routes_changed = true;
  bool failed = false;
  RowId culprit = none;
  Ticks ticks = 0;

 private:
  struct OldRow {
    RowId id;
    Row row;
  };
  struct OldWeight {
    PathId path;
    Flow low;
    Flow high;
  };

  std::vector<Row> rows_;
  std::vector<Flow> low_;
  std::vector<Flow> high_;
  Set unfixed_;
  std::vector<OldRow> row_trail_;
  std::vector<OldWeight> weight_trail_;
};

}  // namespace mfd
