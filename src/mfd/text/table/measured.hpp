#pragma once

#include "mfd/core/model/record.hpp"

namespace mfd {

/// Gives each edge and node that has no text in Annotations::measured that of its own weight.
void complete_measured(Record& record);

/// Puts other weights on the record's graph. Results that no longer hold are dropped.
void replace_weights(Record& record, InputGraph graph);

/// Goes back to the weights as they were measured, with as many places as a fit has use for. Their
/// text is kept only if it has more.
void restore_measured(Record& record);

}  // namespace mfd
