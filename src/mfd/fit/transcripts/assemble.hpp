#pragma once

// The model of transcripts, for the splice graphs of mfd-splice.
//
//   1. Gene        the nodes from left to right, in stretches        gene
//   2. Search      the transcripts that explain the reads best       stretch_sweep, isoform_search
//   3. Choice      those that are likely to be whole and real        assemble
//
// What transcripts cost is in read_model and isoforms.

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/fit_terms.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

/// What a transcript costs, unless the user says.
double usual_penalty(const Library& library);

struct Assembled {
  /// A walk's weight is its mean depth, or for long reads their number.
  CountedWalks walks;
  /// No limit on work or time has cut the search short.
  bool is_complete;
};

/// Throws Unsupported for a graph that is no Gene.
Assembled assemble_transcripts(const Instance& instance, const FitTerms& terms, std::size_t effort,
                               Budget& budget);

/// The negative log-likelihood of the reads, and the cost of the walks.
double cost_of_transcripts(const Instance& instance, const FitTerms& terms,
                           const CountedWalks& walks);

}  // namespace mfd
