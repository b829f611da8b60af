#pragma once

// The likelihood of measured weights, and of reads beside them. The order of work:
//
//   1. Profile     the kind of data: plain weights or strains, with reads or not    profile
//   2. Noise       from the imbalances; without any, the exact heuristics take over noise
//   3. Drift       for genomes, against a rough fit                                 drift
//   4. Search      each part of the graph alone search/local_search

#include "mfd/core/model/fit_model.hpp"

namespace mfd {

extern const FitModel likelihood_model;

}  // namespace mfd
