#pragma once

#include "mfd/fit/mixture.hpp"
#include "mfd/graph/budget.hpp"

namespace mfd {

// The weights, and for path-error the slacks, that suit the routes of a mixture.

/// Sets them, and returns the score by which the model ranks the mixture. With `whole` they are
/// whole units.
Score fit_weights(Mixture& mixture, bool whole, Budget& budget);

}  // namespace mfd
