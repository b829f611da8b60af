#pragma once

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// The graph for the solvers. A node with a weight becomes an edge, all sources and extra starts
/// meet in one node, and all sinks and extra ends in another. Edges keep their ids. Subpaths that
/// lie within others may be left out.
/// Throws InvalidGraph for a cycle that is not allowed, or a subpath that leaves the graph.
Problem make_problem(const InputGraph& input);

/// One subpath for each of the graph's. Between two nodes with weights it needs no edge; `has_gaps`
/// is then set.
std::vector<Subpath> resolve_subpaths(const InputGraph& input, bool& has_gaps);

/// Throws InvalidGraph for a node whose edges are all exact, and do not balance. A graph with
/// intervals always passes.
void check_conservation(const InputGraph& input, const FlowGraph& graph);

}  // namespace mfd
