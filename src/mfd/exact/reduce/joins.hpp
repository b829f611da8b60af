#pragma once

#include <optional>

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

enum class Joins : std::uint8_t { safe, all };

/// Joins an in-edge and an out-edge of equal flow, by giving the two a node of their own. `safe`
/// joins are the two cases where that keeps the minimum. The others mostly do, and serve a
/// heuristic.
///
/// - Both carry 1. Their two paths weigh the same, so they can swap their second halves.
/// - One comes from the source and the other goes to the sink. Replace the a + b paths that use
///   just one of them by one path that uses both. That leaves b first halves and a second halves
///   of equal total weight, which a + b - 1 paths can link.
///
/// The flow must be exact, without subpaths. Edges keep their ids. Nothing if no pair qualifies.
std::optional<FlowGraph> join_equal_edges(const FlowGraph& graph, Joins which = Joins::safe);

}  // namespace mfd
