#pragma once

#include "mfd/text/import/assembly.hpp"

namespace mfd {

/// A segment that is its own reverse complement has no two strands to tell apart. SPAdes writes all
/// its links at one end, so that it looks like a dead end, and counts its k-mers twice. This gives
/// it a way out, and marks it, so that its depth is halved.
void open_palindromes(Assembly& assembly);

}  // namespace mfd
