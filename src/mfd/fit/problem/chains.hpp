#pragma once

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// A chain is a run of edges through nodes that have no other edge. Every walk takes all of them or
/// none, so they act as one edge with several measurements.
struct Chains {
  /// An unmeasured edge for each chain. It may have cycles.
  FlowGraph graph;
  std::vector<EdgeId> chain_of;
  Mirrors mirrors;
};

Chains find_chains(const FlowGraph& measured, const Mirrors& mirrors = {});

/// The edges that lie on no walk. A fit may pass an edge whose weight is 0.
std::vector<EdgeId> stranded_edges(const FlowGraph& measured);

}  // namespace mfd
