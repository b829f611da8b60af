#pragma once

#include "mfd/fit/search/mixture.hpp"

namespace mfd {

/// What lies between the two copies of an inverted repeat can be turned round, and so can a whole
/// walk. No weight shows that. So a stretch is flipped if reads favour it; or else if it then runs
/// along the heaviest path, since paths can exchange only what they have on one strand.
/// Returns whether the path has changed.
bool flip_stretches(Mixture& mixture, std::size_t index, Budget& budget);

}  // namespace mfd
