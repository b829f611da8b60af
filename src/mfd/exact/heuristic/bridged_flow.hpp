#pragma once

#include <optional>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Chains overlapping subpaths so that every edge lies in as few chains as possible, after
/// Williams, Tomescu and Mumey (2021). A decomposition exists exactly when one unit of flow can be
/// set aside along each chain. The subpaths are those of an unreduced graph: a set for each step.
/// With cycles the chains are still routes, but may not be the fewest.
std::vector<Subpath> chain_subpaths(const FlowGraph& graph, const std::vector<Subpath>& subpaths);

/// A graph's edges, followed by a bridge edge for each route in `bridges`. What crosses a bridge
/// takes its whole route. The graph may have cycles.
struct BridgedFlow {
  std::vector<Edge> edges;
  std::vector<Route> bridges;

  /// Moves one unit of the chain onto a bridge. Where a step has no room left, returns its edges
  /// and changes nothing.
  std::optional<EdgeSet> set_aside(const Subpath& chain);

  /// Gives each edge and bridge an exact flow.
  void fix(const std::vector<Flow>& flows);

  /// Greedy-width on the fixed flow, as paths of the graph. A circulation may be left.
  Decomposition decompose(const FlowGraph& graph, Budget& budget) &&;

  /// The route with each bridge replaced by its edges.
  Route cross_bridges(const Route& route) const;
};

}  // namespace mfd
