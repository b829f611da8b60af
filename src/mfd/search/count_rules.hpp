#pragma once

#include <numeric>

#include "mfd/search/sum_rules.hpp"

namespace mfd {

/// Each path crosses each gap of the topological order once, so the paths that the edges over a
/// gap have and still miss are at most k. Where they are exactly k, no edge there gets a spare one.
template <typename Set>
void propagate_counts(State<Set>& state, std::vector<int>& crossing) {
  const FlowGraph& graph = state.model.graph;
  crossing.assign(graph.node_count() + 1, 0);  // gap g lies just before node g
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const int paths = state.row(id).must.size() + state.row(id).missing;
    crossing[graph.edge(id).tail + 1] += paths;
    crossing[graph.edge(id).head + 1] -= paths;
  }
  state.ticks += graph.edge_count();
  int paths = 0;
  int full_gaps = 0;
  for (NodeId gap = 1; gap < graph.node_count(); ++gap) {
    paths += crossing[gap];
    if (paths > static_cast<int>(state.k)) return state.fail(state.model.node_row(gap));
    crossing[gap] = full_gaps += paths == static_cast<int>(state.k) ? 1 : 0;
  }
  for (EdgeId id = 0; id < graph.edge_count() && !state.failed; ++id) {
    const auto& row = state.row(id);
    if (crossing[graph.edge(id).tail] == crossing[graph.edge(id).head] || row.may == row.must)
      continue;
    if (row.missing == 0) {
      state.bar(id, row.undecided());
    } else if (row.missing == 1) {
      propagate_sum(state, id, true);
    }
  }
}

}  // namespace mfd
