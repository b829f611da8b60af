#pragma once

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// The graph must be one that Catfish can read; see NumberedGraph.
void append_catfish(std::string& text, std::string_view header, const InputGraph& graph);

}  // namespace mfd
