#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Greedy-width (Vatinlen et al. 2008): takes the widest path out of the graph's exact flow until
/// none is left. Each path costs a pass over the graph. So without cycles, after about a second of
/// work or at the deadline, the remaining paths just follow heavy edges. With cycles it stops when
/// no flow leaves the source, and a circulation may remain.
Decomposition greedy_width(const FlowGraph& graph, Budget& budget);

}  // namespace mfd
