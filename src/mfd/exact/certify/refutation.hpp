#pragma once

#include "check/certificate.hpp"
#include "mfd/core/base/budget.hpp"

namespace mfd {

/// The steps of a tree whose leaves the checker's rules all refute. Throws Abandoned if there is
/// none, or if it would be too large.
check::Words refute(const check::Part& part, check::State root, Budget& budget);

}  // namespace mfd
