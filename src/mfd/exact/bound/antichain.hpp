#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Edges of which no route uses two.
struct Antichain {
  std::vector<EdgeId> edges;
  Flow weight = 0;
};

/// An edge that asks for `weight` units of a minimum flow, and has no upper limit.
constexpr Edge weighted_edge(NodeId tail, NodeId head, Flow weight) {
  return {tail, head, weight, max_flow};
}

/// The antichain of greatest weight in a graph of weighted_edge()s, each on a source-to-sink route.
/// Its weight equals the least flow that gives every edge its weight, and it is that flow's tight
/// cut. Edges of weight 0 are left out. Empty if time ran out.
Antichain heaviest_antichain(const FlowGraph& weighted, Budget& budget);

/// The heaviest antichain of the live edges of any acyclic graph, given a weight for each edge.
Antichain heaviest_antichain(const FlowGraph& graph, const std::vector<Flow>& weights,
                             Budget& budget);

}  // namespace mfd
