#include "mfd/fit/fit.hpp"

#include <deque>

#include "mfd/fit/best_fit.hpp"
#include "mfd/fit/fit_error.hpp"
#include "mfd/fit/likelihood.hpp"
#include "mfd/fit/local_search.hpp"
#include "mfd/fit/noise.hpp"
#include "mfd/fit/whole_fit.hpp"
#include "mfd/graph/paths.hpp"
#include "mfd/solve/steps.hpp"

namespace mfd {
namespace {

/// Without noise, the likeliest paths are the fewest that add up to the weights. False if none are
/// found, for subpaths or the limit on paths may ask for more than the weights allow.
bool fit_exactly(const Instance& instance, const FitTerms& terms, Answer& answer, Budget& budget) {
  Answer exact;
  if (!answer.fit || answer.fit->terms == terms) exact.paths = answer.paths;
  if (!answer.fit && !answer.unconfirmed) exact.lower = answer.lower;
  improve_by_heuristic(instance, Method::best, exact, budget);
  if (!exact.paths || exact.paths->size() > terms.most_paths.value_or(none)) return false;
  answer = {};
  sort_heaviest_first(answer.paths.emplace(std::move(*exact.paths)));
  answer.fit = {terms, {}, exact_fit_error(terms, answer.paths->size())};
  return true;
}

void fit_likelihood(const Instance& instance, const FitOptions& options, Answer& answer,
                    Budget& budget) {
  FitTerms terms{FitModel::likelihood, options.most_paths, {}, options.penalty};
  if (!options.dispersion && !options.spread && shows_no_noise(instance) &&
      fit_exactly(instance, terms, answer, budget))
    return;
  terms.noise = estimate_noise(instance, options.dispersion, options.spread);
  BestFit best(instance, terms, answer);
  const auto parts = make_fit_problems(instance.problem, !terms.most_paths);
  if (!parts) return best.refute(subpath_on_no_walk);
  const Likelihood likelihood(instance, terms);
  std::deque<LikelihoodLoss> losses;
  std::deque<LocalSearch> searches;
  // Every part gets paths before any is improved, in case time runs out.
  for (const FitProblem& part : *parts) {
    LocalSearch& search = searches.emplace_back(part, losses.emplace_back(likelihood, part),
                                                terms.most_paths.value_or(none), budget);
    if (!search.start(part.chains_from(1), false)) return best.refute(subpath_on_no_walk);
  }
  for (LocalSearch& search : searches) search.settle();
  // In rounds, so that more effort on one part takes no time from the next.
  for (std::size_t effort = 0; effort < options.effort;) {
    effort = std::min(2 * effort + 1, options.effort);
    for (LocalSearch& search : searches) search.run(effort);
  }
  FittedWalks found;
  for (const LocalSearch& search : searches) {
    if (search.best_score().unmet > 0) {
      if (!answer.paths) answer.reason = "no paths were found that contain all subpaths; raise -k";
      return;
    }
    found.add(search.best(), false);
  }
  best.offer(std::move(found));
}

}  // namespace

void fit(const Instance& instance, const FitOptions& options, Answer& answer, Budget& budget) {
  const InputGraph& graph = instance.input;
  if (graph.has_ranges())
    throw Unsupported("intervals are no measurements, and cannot be fitted; use mfd-ilp");
  if (!graph.weights.empty())
    throw Unsupported("given weights cannot be combined with a fit; use mfd-ilp");
  (options.model == FitModel::likelihood ? fit_likelihood : fit_whole)(instance, options, answer,
                                                                       budget);
}

}  // namespace mfd
