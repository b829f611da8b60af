#pragma once

#include "mfd/core/model/record.hpp"
#include "mfd/reads/thread/circle.hpp"

namespace mfd {

/// Makes the record's circle a linear graph that starts with the repeat, and ends with a copy of
/// it. Subpaths move along. So do reads, which may cross the old cut, and all name the first copy.
/// Returns false, and changes nothing, if a subpath would not fit.
bool unroll(Record& record, const OwnSegments& segments, const Circle& circle,
            TerminalRepeat repeat);

}  // namespace mfd
