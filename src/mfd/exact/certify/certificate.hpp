#pragma once

// Makes what mfd-check reads. src/check says why a certificate proves its bound; nothing here has
// to be right for that, and the solver's own proof plays no part.

#include <string>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

/// The `@certificate` lines that show that no decomposition has fewer paths than these. Throws
/// Abandoned, with the reason, if it finds none within its effort.
std::string certificate_of(const Instance& instance, const Decomposition& paths, Budget& budget);

}  // namespace mfd
