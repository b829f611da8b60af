#pragma once

#include <optional>

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Merges into the sink each node that gathers many edges into a few to the sink, and likewise at
/// the source. Cutting the paths short there keeps them a decomposition, so the new minimum is a
/// lower bound. It is nearly always tight, since many small flows pack easily into a few large
/// ones, and without the funnel a wide graph falls into parts. Nothing if there is no such node.
std::optional<FlowGraph> drop_funnels(const FlowGraph& graph);

}  // namespace mfd
