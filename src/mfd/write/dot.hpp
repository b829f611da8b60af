#pragma once

#include <string>

#include "mfd/record/record.hpp"

namespace mfd {

/// Appends a Graphviz digraph: each path in a colour of its own, with a legend of the weights.
void append_dot(std::string& text, const Record& record);

}  // namespace mfd
