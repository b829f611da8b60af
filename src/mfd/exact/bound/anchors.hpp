#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Edges and subpaths that every decomposition uses, and of which no route contains two.
/// Each has a path of its own, so their number is a lower bound.
struct Anchors {
  std::vector<EdgeId> edges;
  std::vector<std::uint32_t> subpaths;

  std::size_t size() const { return edges.size() + subpaths.size(); }
};

/// A widest antichain of the edges that must be used.
Anchors edge_anchors(const FlowGraph& graph, Budget& budget);

/// An antichain of edges and subpaths, if that is larger than one of edges alone. Large graphs use
/// only edges, and a long list of subpaths is sampled.
Anchors choose_anchors(const Problem& problem, Budget& budget);

}  // namespace mfd
