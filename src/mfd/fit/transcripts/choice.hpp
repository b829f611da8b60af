#pragma once

#include "mfd/fit/transcripts/isoforms.hpp"

namespace mfd {

/// Of what a search has found, the transcripts that are likely to be whole and real, each with its
/// depth. `found` starts with the precursors.
std::vector<WeightedNodes> choose_transcripts(ReadModel& model, std::vector<Isoform> found,
                                              const Thresholds& least);

}  // namespace mfd
