#pragma once

// The order of work on a graph of measured weights.
//
//   1. Chains       runs of edges that every walk takes whole           fit/model/fit_problem
//   2. Start        the fewest walks that cover the graph               fit/search/routes
//   3. Search       reroute, exchange, add and drop; weigh again        fit/search/local_search
//   4. Check        the error, on the graph as given                    fit/model/fit_error
//   5. Bootstrap    on request: steps 1 to 3 on resampled weights       fit/bootstrap
//
// The likelihood first estimates the noise (fit/model/noise), and for genomes the drift
// (fit/model/drift), and adds the likelihood of the reads (fit/model/reads). It hands weights
// without noise or reads to the exact heuristics, and else searches each part of the graph alone.
// The model transcripts has a search of its own (fit/transcripts/assemble).
// The other models take turns between the search and a proof (fit/integer_fit).

#include "mfd/core/base/budget.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/instance.hpp"
#include "mfd/fit/likelihood/noise.hpp"

namespace mfd {

struct FitOptions {
  static constexpr std::size_t most_effort = 1'000'000;

  FitModel model = FitModel::likelihood;
  /// By default the likelihood chooses, and the others take as many as cover the graph.
  std::optional<std::size_t> most_paths = {};
  KnownNoise noise = {};
  /// In bases, about a fragment: so near to a genome's ends, each strain fades in its own way.
  double fading = 400;
  double penalty = 5;
  /// In millionths.
  Flow tolerance = 100'000;
  /// How many times the usual work the search does.
  std::size_t effort = 1;
  /// The nodes are stretches of genomes, and their weights are depths of reads.
  bool is_assembly = false;
  /// For the model transcripts.
  std::optional<Library> library = {};
  /// For the bootstrap, which gets half of the time.
  std::uint32_t refits = 0;
  std::uint64_t seed = 1;
};

/// Replaces the answer by a fit. An earlier fit on the same terms is only
/// improved. Throws Unsupported for intervals and given weights.
void fit(const Instance& instance, const FitOptions& options, Answer& answer, Budget& budget);

}  // namespace mfd
