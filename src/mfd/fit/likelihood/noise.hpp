#pragma once

#include "mfd/core/model/fit_terms.hpp"
#include "mfd/fit/likelihood/profile.hpp"

namespace mfd {

/// How many single measurements the weight of this edge or node is worth.
double trust_in(const InputGraph& graph, EdgeId id, double read_length);

/// Whether flow is conserved wherever that can be checked. False if it can be checked nowhere.
bool shows_no_noise(const Instance& instance);

/// Estimates what `known` leaves open from the imbalances at the nodes. An estimated dispersion is
/// positive, even if the weights balance exactly.
Noise estimate_noise(const Instance& instance, const KnownNoise& known, const Profile& profile);

}  // namespace mfd
