#pragma once

#include "mfd/graph/input_graph.hpp"

namespace mfd {

/// Orders the nodes, and merges all sources into one node and all sinks into another.
/// Edges keep their ids. Throws InvalidGraph for a cycle or a subpath that leaves the graph.
Problem make_problem(const InputGraph& input);

/// Throws InvalidGraph unless the graph has intervals or conserves its flow.
void check_conservation(const InputGraph& input, const FlowGraph& graph);

}  // namespace mfd
