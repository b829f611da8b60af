#pragma once

#include <string>

#include "mfd/record/record.hpp"

namespace mfd {

/// Appends the graph, or its Y-to-V reduction, as Catfish reads it: nodes numbered from 0, the one
/// source, to the one sink, with integer flows and neither empty nor parallel edges. The minimum
/// stays the same. Invalid graphs are left out. Throws Unsupported for what the format cannot hold.
void append_catfish(std::string& text, const Record& record, bool reduced);

}  // namespace mfd
