#pragma once

#include "mfd/core/model/fit_terms.hpp"

namespace mfd {

/// Sets the fit's supports. Each refit starts from nothing, on weights and counts of reads that are
/// drawn around the measured ones and with the edges in a new order, so that ties fall at random.
/// One that fails, or that the time limit cuts short, does not count. Parallel edges are not told
/// apart.
void bootstrap(const Instance& instance, const FitOptions& options, const Decomposition& paths,
               Fit& fit, Budget& budget);

}  // namespace mfd
