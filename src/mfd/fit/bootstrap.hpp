#pragma once

#include <functional>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/fit_terms.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

struct Resampling {
  Noise noise;
  std::uint32_t refits;
  std::uint64_t seed;
  /// Many threads call it at once. Nothing if it finds no fit that keeps to the rules.
  std::function<std::optional<CountedWalks>(const Instance&, Budget&)> refit;
};

/// Sets the fit's supports. Each refit starts from nothing, on weights and counts of reads that are
/// drawn around the measured ones and with the edges in a new order, so that ties fall at random.
/// One that fails, or that the time limit cuts short, does not count. Parallel edges are not told
/// apart.
void bootstrap(const Instance& instance, const Resampling& resampling, const Decomposition& paths,
               Fit& fit, Budget& budget);

}  // namespace mfd
