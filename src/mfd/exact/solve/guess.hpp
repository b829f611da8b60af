#pragma once

#include <optional>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Takes equal flows at a node for the same paths, as Catfish does, and reduces the graph, for as
/// long as that shrinks it. The rest is solved briefly. Where most paths have edges to themselves,
/// that finds a minimum in a few passes. The flow must be exact. Nothing if no flows are equal.
std::optional<Decomposition> guess_by_joins(const FlowGraph& graph, Budget& budget);

}  // namespace mfd
