#pragma once

// An edge that was not measured, or whose interval ends in `inf`, may carry any amount. The solvers
// need a number, so it gets a high end that is too large to change any answer.

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// Any decomposition can be lightened and shortened, with no more paths, until every edge carries
/// less than this.
FlowSum enough_flow(const InputGraph& graph);

/// Sets the high ends of the unlimited edges, which run between nodes from 0, the source, to
/// `sink`. Returns the highest, or 0 if there are none. If that is flow_ceiling, it may be too low.
Flow cap_unlimited_edges(std::vector<Edge>& edges, NodeId sink, const InputGraph& graph);

}  // namespace mfd
