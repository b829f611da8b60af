#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/fit/search/mixture.hpp"

namespace mfd {

// The weights, and for path-error the slacks, that suit the routes of a mixture.

/// Sets them, and returns the score by which the model ranks the mixture. With `in_integers` they
/// are integers.
Score fit_weights(Mixture& mixture, bool in_integers, Budget& budget);

}  // namespace mfd
