#pragma once

// The model of transcripts, for the splice graphs of mfd-splice.
//
//   1. Gene        the nodes from left to right, in stretches        gene
//   2. Search      the transcripts that explain the reads best       stretch_sweep, isoform_search
//   3. Choice      those that are likely to be whole and real        choice
//   4. Samples     each one weighs the transcripts by its own reads    given
//
// With --known-only, given.hpp weighs the known transcripts in place of steps 2 and 3.
// What transcripts cost is in read_law, read_model, isoforms and sample_split.

#include "mfd/core/model/fit_model.hpp"

namespace mfd {

extern const FitModel transcripts_model;

}  // namespace mfd
