#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

// These functions take a feasible problem in which every edge is live.

/// For each edge, the bottleneck of the widest source-to-sink route through it.
std::vector<Flow> widest_through_edges(const FlowGraph& graph);

/// The fewest paths that give each edge and each node as many as it demands: a minimum flow.
/// At least the width.
std::size_t demand_bound(const FlowGraph& graph, Budget& budget);

/// The most edges that must be used across one gap of the topological order. Each path crosses
/// each gap once. Often the width, at a fraction of its cost.
std::size_t gap_bound(const FlowGraph& graph);

/// The better of demand_bound() and the number of anchors.
std::size_t lower_bound(const Problem& problem, Budget& budget);

}  // namespace mfd
