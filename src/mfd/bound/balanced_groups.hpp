#pragma once

#include <vector>

#include "mfd/graph/budget.hpp"
#include "mfd/graph/flow_graph.hpp"

namespace mfd {

/// The edges must be exact.
std::vector<Flow> flows_of(const FlowGraph& graph, std::span<const EdgeId> edges);

/// A lower bound on the paths that carry the flows `from` over to the flows `to`, of equal total.
///
/// See the flows as nodes and each path as a link between its two. Each connected group balances,
/// and has at most one more node than links. So a + b flows that split into at most g balanced
/// groups need a + b - g paths. Up to `most_exact` unmatched flows g is exact; past that it is
/// estimated from above. Returns `known` where that is more, which saves work.
std::size_t paths_between(std::vector<Flow> from, std::vector<Flow> to, std::size_t most_exact,
                          std::size_t known, Budget& budget);

/// Values among `from` whose flow is one path's alone, wherever just so many paths carry the flows
/// over.
///
/// If that many is a + b - g, every group is a tree, and there are g of them. So a flow is one path
/// if it forms a group with its equal in every split into g groups.
std::vector<Flow> undivided_flows(std::vector<Flow> from, std::vector<Flow> to, std::size_t paths,
                                  Budget& budget);

}  // namespace mfd
