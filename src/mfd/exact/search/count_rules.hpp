#pragma once

#include "mfd/exact/search/state.hpp"

namespace mfd {

/// Each path crosses each gap of the topological order once, so the paths that the edges over a
/// gap need are at most k. Where they are exactly k, those edges are full: none gets a spare one.
/// The same holds for each side of a group, and the paths of that group.
template <typename State>
class CountRules {
 public:
  using Int = typename State::Int;

  explicit CountRules(const SearchModel& model)
      : full_(model.sum_rows), crossing_(model.graph.node_count() + 1) {}

  const Int* full() const { return full_.data(); }
  void forget() { std::fill(full_.begin(), full_.end(), 0); }

  /// Returns whether a row has newly become full.
  bool propagate(State& state, const std::vector<Group>& groups) {
    const FlowGraph& graph = state.model.graph;
    const auto k = static_cast<Int>(state.k);
    state.ticks += graph.edge_count();
    Int paths = 0;
    Int full_gaps = 0;
    for (NodeId node = 0; node < graph.sink(); ++node) {  // the gap after it
      for (const EdgeId id : graph.in(node)) paths -= state.needed[id];
      for (const EdgeId id : graph.out(node)) paths += state.needed[id];
      if (paths > k) {
        state.fail(state.model.node_row(node + 1));
        return false;
      }
      crossing_[node + 1] = full_gaps += paths == k ? 1 : 0;
    }
    bool fresh = false;
    for (EdgeId id = 0; id < graph.edge_count() && full_gaps > 0; ++id) {
      if (crossing_[graph.edge(id).tail] != crossing_[graph.edge(id).head])
        fresh |= fill(state, id);
    }
    for (const Group& group : groups) {
      fresh |= share_out(state, group.larger_side, group.paths);
      fresh |= share_out(state, group.smaller_side, group.paths);
    }
    return fresh && !state.failed;
  }

 private:
  bool share_out(State& state, const std::vector<RowId>& side, std::size_t paths) {
    auto spare = static_cast<Int>(paths);
    for (const RowId row : side) spare -= state.needed[row];
    state.ticks += side.size();
    if (spare < 0) state.fail(side.front());
    bool fresh = false;
    for (std::size_t at = 0; at < side.size() && spare == 0; ++at) fresh |= fill(state, side[at]);
    return fresh;
  }

  /// Marks the row full, and returns whether that is news to the sums. An anchor may be a subpath,
  /// which has no sum.
  bool fill(State& state, RowId row) {
    if (row >= full_.size() || std::exchange(full_[row], -1) != 0 ||
        state.count(state.may(0), row) == state.count(state.must(0), row))
      return false;
    state.stale_blocks[row / block_rows] = 1;
    return true;
  }

  std::vector<Int> full_;
  /// For each node, the number of full gaps before it.
  std::vector<Int> crossing_;
};

}  // namespace mfd
