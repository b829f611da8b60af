#pragma once

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/text/io/hash.hpp"

namespace mfd {

/// Covers what the graph means, not how it is spelled.
Hash digest_of(const InputGraph& graph);

/// Covers the lines of a text, but not the blanks around them or empty lines.
Hash digest_of_lines(std::string_view text);

}  // namespace mfd
