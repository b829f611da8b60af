#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// The conserved flow, up to max_flow on each measured edge, that differs least from the graph's
/// weights in total absolute change. Edges that were not measured change for free. There may be
/// cycles.
std::vector<Flow> nearest_flow(const FlowGraph& measured, Budget& budget);

/// Whether a nearer flow may lie beyond those limits.
bool is_held_back(const FlowGraph& measured, const std::vector<Flow>& flows);

}  // namespace mfd
