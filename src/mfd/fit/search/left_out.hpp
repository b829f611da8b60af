#pragma once

#include "mfd/core/model/record.hpp"

namespace mfd {

/// For a fit of weights: warns of an edge that no path can take, or says why there are no paths.
void warn_of_what_is_left_out(Record& record);

}  // namespace mfd
