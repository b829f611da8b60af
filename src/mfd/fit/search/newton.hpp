#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/fit/search/mixture.hpp"

namespace mfd {

/// Moves the weights to where the loss's slopes cancel, by reweighted least squares. None falls
/// below the loss's least.
void fit_by_newton(Mixture& mixture, bool is_last, Budget& budget);

}  // namespace mfd
