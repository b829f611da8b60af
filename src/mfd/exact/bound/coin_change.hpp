#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// For each edge, a lower bound on the paths of these weights that use it: their weights sum to a
/// value in its interval, as coins do to an amount. It is exact where a table of the amounts is
/// affordable, and else 0. More than the edge's high end says that no coins will do.
/// The weights ascend, and there is at least one.
std::vector<Flow> fewest_coins(const FlowGraph& graph, const std::vector<Flow>& weights,
                               Budget& budget);

}  // namespace mfd
