#pragma once

#include <optional>
#include <string>

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// Names the first wrong path, weight, sum or subpath; nothing if the paths are a decomposition.
/// Works on the graph as given, in integers, and so relies on no reduction and no solver.
/// Without `must_add_up`, sums are not looked at, and a weight may be 0.
std::optional<std::string> find_fault(const InputGraph& graph, const Decomposition& paths,
                                      bool must_add_up = true);

/// For each subpath, whether its nodes follow one another in some path.
Flags subpaths_in_one_piece(const InputGraph& graph, const Decomposition& paths);

}  // namespace mfd
