#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// All maximal routes of positive excess flow, each once, in the order of their edge ids.
///
/// A route's excess is the low end of its first edge, less the most that can leave it by other
/// edges at its inner nodes. If that is positive some flow must run the whole way, so the route is
/// part of a path in every decomposition (Khan et al. 2022). For exact flows the converse holds
/// too. Hence any one decomposition, `paths`, holds them all.
///
/// With cycles, count each pass over the route's first edge separately. Passes that leave the route
/// at the same node do so on different visits to it, so the flow on its other edges still bounds
/// their weight. A positive excess thus still implies safety, but a safe route need not have one.
std::vector<Route> maximal_safe_paths(const FlowGraph& graph, const Decomposition& paths,
                                      Budget& budget);

/// The first of these routes that is not safe by its excess flow; null if all are. Its first edges
/// need no excess if every path on the next one comes by them.
const Route* find_unsafe(const FlowGraph& graph, const std::vector<Route>& routes);

}  // namespace mfd
