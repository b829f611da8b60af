#pragma once

// The weights that suit the routes of a mixture, under any loss.

#include "mfd/fit/search/mixture.hpp"

namespace mfd {

/// Moves the weights to where the loss's slopes cancel, by reweighted least squares. None falls
/// below the loss's least.
void fit_by_newton(Mixture& mixture, bool is_last, Budget& budget);

/// Rounds the weights, and moves each by shrinking steps while that pays.
void round_and_nudge(Mixture& mixture, Budget& budget);

}  // namespace mfd
