#pragma once

#include "mfd/search/state.hpp"

namespace mfd {

/// Each path crosses each gap of the topological order once, so the paths that the edges over a
/// gap need are at most k. Where they are exactly k, those edges are full: none gets a spare one.
template <typename State>
class CountRules {
 public:
  using Int = typename State::Int;

  explicit CountRules(const SearchModel& model)
      : full_(model.sum_rows), crossing_(model.graph.node_count() + 1) {}

  const Int* full() const { return full_.data(); }
  void forget() { std::fill(full_.begin(), full_.end(), 0); }

  /// Returns whether a row has newly become full.
  bool propagate(State& state) {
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
    Int fresh = 0;
    for (EdgeId id = 0; id < graph.edge_count() && full_gaps > 0; ++id) {
      if (crossing_[graph.edge(id).tail] == crossing_[graph.edge(id).head] || full_[id] != 0)
        continue;
      full_[id] = -1;
      if (state.count(state.may(0), id) > state.count(state.must(0), id))
        fresh = state.stale_blocks[id / block_rows] = 1;
    }
    return fresh != 0;
  }

 private:
  std::vector<Int> full_;
  /// For each node, the number of full gaps before it.
  std::vector<Int> crossing_;
};

}  // namespace mfd
