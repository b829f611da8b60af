#pragma once

#include <bitset>
#include <deque>
#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/exact/search/equations.hpp"
#include "mfd/exact/search/one_walk_rules.hpp"

namespace mfd {

/// One of the walks that a search looks for.
struct WalkSlot {
  Range weight{1, flow_ceiling};
  /// The most times that the walk may pass any one edge.
  Flow most_passes = flow_ceiling;
  /// How many times it leaves the source. From 0 it may stay empty. Past 1 it stands for a crowd of
  /// walks, which counts for no subpath.
  Range starts{1, 1};
  /// Edges that it has to use.
  std::vector<EdgeId> pinned = {};
  /// No other walk on its first pinned edge is heavier.
  bool leads = false;
  /// All such slots are alike, so their walks can trade places.
  bool is_alike = false;
  /// Earlier subpaths do not count as met by it.
  std::size_t first_subpath = 0;
};

/// What is known of k walks at one point of a search: a range for each of them in each row.
///
/// The rows are the edges, which count the walk's passes; a return edge from the sink to the
/// source; the subpaths, where 1 says that the walk is the one to contain it; and the weights.
class WalkState {
 public:
  using Row = std::uint32_t;

  /// The weights of all walks together must stay below this.
  static constexpr Flow largest_total = Flow{1} << 62U;

  /// The problem must have only live edges, and outlive the state.
  WalkState(const Problem& searched, std::vector<WalkSlot> wanted);

  Row return_row() const { return graph.edge_count(); }
  Row subpath_row(std::size_t index) const { return return_row() + 1 + static_cast<Row>(index); }
  Row weight_row() const { return subpath_row(problem.subpaths.size()); }

  const Range* row(Row id) const { return &ranges_[id * k]; }
  const Range* weights() const { return row(weight_row()); }
  /// What the walks on an edge, or on the return edge, must sum to.
  Range sum_range(Row id) const {
    return id == return_row() ? total_ : Range{graph.edge(id).low, graph.edge(id).high};
  }

  /// Keeps the range within these ends.
  void narrow(Row id, std::size_t walk, Flow low, Flow high);

  /// Applies the rules until they rest. False if no walks are left. The rules that look at a whole
  /// walk run only as often as the others pay for, unless `thorough`. Once all ranges are single
  /// values, a thorough call passes exactly the decompositions.
  bool propagate(Budget& budget, bool thorough);

  std::size_t mark() const { return trail_.size(); }
  void restore(std::size_t mark);

  const Problem& problem;
  const FlowGraph& graph;
  const std::vector<WalkSlot> slots;
  const std::size_t k;
  /// After a failure, the row that is to blame; `none` if no one row is.
  Row culprit = none;
  /// Set for a row whenever it changes, for the caller to clear.
  Flags changed;
  Ticks ticks = 0;

 private:
  /// Each item waits at most once.
  class Queue {
   public:
    explicit Queue(std::size_t size) : waits_(size) {}

    bool empty() const { return items_.empty(); }
    std::size_t size() const { return items_.size(); }
    void push(std::size_t item) {
      if (std::exchange(waits_[item], 1) == 0) items_.push_back(static_cast<std::uint32_t>(item));
    }
    std::uint32_t pop() {
      const std::uint32_t item = items_.front();
      items_.pop_front();
      waits_[item] = 0;
      return item;
    }

   private:
    Flags waits_;
    std::deque<std::uint32_t> items_;
  };

  struct Change {
    std::size_t at;
    Range before;
  };

  void announce(Row id, std::size_t walk, Range before, Range after);
  void fail(Row id);
  bool run_local_rule();

  // In walk_rules.cpp.
  struct Column;
  void set_first_ranges();
  void apply_sum(Row id);
  void apply_remainder(Row id);
  void apply_subset_sums(Row id, Range rest);
  void apply_common_factor(Row id, Range rest);
  void apply_balance(NodeId node, std::size_t walk);
  void apply_subpath(std::size_t index);
  void apply_step(std::size_t index, const EdgeSet& step, std::size_t walk);
  void apply_all_steps_met(std::size_t index, std::size_t walk);
  void apply_steps_at(Row id, std::size_t walk);
  void apply_weight(std::size_t walk);
  void apply_order_of_components(std::size_t walk);
  void apply_equations();

  Range total_{};
  std::vector<Range> ranges_;
  std::vector<Change> trail_;
  bool failed_ = false;

  Queue sums_;
  /// Open rows, for the dearer rules on sums.
  Queue remainders_;
  Queue balances_;
  /// Pairs of a row and a walk, for apply_steps_at().
  Queue steps_;
  Queue subpaths_;
  Queue weights_moved_;
  /// Walks that have gained or lost an edge.
  Queue reshaped_;
  /// Which queue is being served, and how many of its items still are.
  std::size_t phase_ = 0;
  std::size_t batch_left_ = 0;
  /// Work that the rules on whole walks may still do.
  std::int64_t credit_ = 0;
  bool has_new_equations_ = false;

  /// For each edge, the subpaths that name it with their step, and the walk that leads on it.
  std::vector<std::vector<std::pair<std::uint32_t, const EdgeSet*>>> steps_at_;
  std::vector<std::uint32_t> leader_;

  using Sums = std::bitset<256>;
  // Scratch space for the rules.
  std::vector<Sums> wanted_sums_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> missing_step_;
  OneWalkRules one_walk_{graph};
  Equations equations_;
};

}  // namespace mfd
