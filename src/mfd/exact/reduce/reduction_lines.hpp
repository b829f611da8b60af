#pragma once

#include "mfd/core/model/record.hpp"

namespace mfd {

/// Puts the lines that describe the graph's Y-to-V reduction on the record.
/// The graph must be feasible.
void describe_reduction(Record& record);

}  // namespace mfd
