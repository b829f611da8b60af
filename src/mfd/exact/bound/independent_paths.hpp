#pragma once

#include <optional>
#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

// Safe paths are independent when no route contains two of them. Each then needs a path of its own.
// `safe` must hold all maximal safe paths. Only antichain_safe_paths() allows cycles.

/// The longest safe path through each edge of an antichain, chosen so that these lengths have the
/// greatest sum. A route that contained two of them would use two edges of the antichain.
std::vector<Route> antichain_safe_paths(const FlowGraph& graph, const std::vector<Route>& safe,
                                        Budget& budget);

/// The independent safe paths of greatest total length.
std::vector<Route> longest_independent_paths(const FlowGraph& graph, const std::vector<Route>& safe,
                                             Budget& budget);

/// Two of these routes that one path could contain, if any. The graph must have no cycles.
std::optional<std::pair<Route, Route>> find_dependent(const FlowGraph& graph,
                                                      const std::vector<Route>& routes);

/// The greatest number of independent safe paths, which can exceed the width.
std::size_t count_independent_paths(const FlowGraph& graph, const std::vector<Route>& safe,
                                    Budget& budget);

}  // namespace mfd
