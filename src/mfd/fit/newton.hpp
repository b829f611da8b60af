#pragma once

#include "mfd/fit/mixture.hpp"
#include "mfd/graph/budget.hpp"

namespace mfd {

/// Moves the weights to where the loss's slopes cancel, by reweighted least squares. None falls
/// below the loss's least.
void fit_by_newton(Mixture& mixture, Budget& budget);

}  // namespace mfd
