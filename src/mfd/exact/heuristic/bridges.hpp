#pragma once

#include <vector>

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Chains overlapping subpaths so that every edge lies in as few chains as possible, after
/// Williams, Tomescu and Mumey (2021). A decomposition exists exactly when one unit of flow can be
/// set aside along each chain. The subpaths are those of an unreduced graph: a set for each step.
/// With cycles the chains are still routes, but may not be the fewest.
std::vector<Subpath> chain_subpaths(const FlowGraph& graph, const std::vector<Subpath>& subpaths);

}  // namespace mfd
