#pragma once

#include "mfd/fit/fit.hpp"

namespace mfd {

inline constexpr const char* subpath_on_no_walk =
    "a subpath lies on no path from a source to a sink; correct or remove it";

/// fit() for the models whose least error can be proved. Works until it is, or time is up.
void fit_whole(const Instance& instance, const FitOptions& options, Answer& answer, Budget& budget);

}  // namespace mfd
