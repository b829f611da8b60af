#include "mfd/fit/fit.hpp"

#include <deque>

#include "mfd/core/graph/paths.hpp"
#include "mfd/core/model/fit_error.hpp"
#include "mfd/core/model/model_rules.hpp"
#include "mfd/core/model/strands.hpp"
#include "mfd/exact/solve/steps.hpp"
#include "mfd/fit/bootstrap.hpp"
#include "mfd/fit/integer/integer_fit.hpp"
#include "mfd/fit/likelihood/drift.hpp"
#include "mfd/fit/likelihood/likelihood.hpp"
#include "mfd/fit/likelihood/noise.hpp"
#include "mfd/fit/search/best_fit.hpp"
#include "mfd/fit/search/local_search.hpp"
#include "mfd/fit/search/tuning.hpp"
#include "mfd/fit/transcripts/assemble.hpp"

namespace mfd {
namespace {

/// Without noise, the likeliest paths are the fewest that add up to the weights. False if none are
/// found, for subpaths or the limit on paths may ask for more than the weights allow.
bool fit_exactly(const Instance& instance, const FitTerms& terms, Answer& answer, Budget& budget) {
  Answer exact;
  const bool goes_on = go_on_from(instance, terms, answer);
  if (!answer.fit || goes_on) exact.paths = answer.paths;
  if (!answer.fit && !answer.unconfirmed) exact.lower = answer.lower;
  improve_by_heuristic(instance, Method::best, exact, budget);
  if (!exact.paths || exact.paths->size() > terms.most_paths.value_or(none)) return false;
  // An earlier fit that is as good keeps its supports.
  if (goes_on && answer.paths && answer.paths->size() == exact.paths->size()) return true;
  answer = {};
  sort_heaviest_first(answer.paths.emplace(std::move(*exact.paths)));
  answer.fit = {terms, {}, exact_fit_error(terms, answer.paths->size())};
  return true;
}

/// Nothing if a subpath lies on no walk.
std::optional<std::vector<FitProblem>> parts_for(const Instance& instance, const FitTerms& terms) {
  if (terms.model != FitModel::likelihood) return make_fit_problems(instance.problem, false);
  return make_fit_problems(instance.problem, !terms.most_paths, resolve_reads(instance),
                           ends_at_second_cut(instance));
}

double effort_on_genome(const Instance& instance) {
  const double edges = instance.has_both_strands() ? tuning::edges_for_full_effort_on_both_strands
                                                   : tuning::edges_for_full_effort;
  return std::clamp(tuning::effort_on_genome * edges / instance.problem.graph.edge_count(),
                    tuning::least_effort_on_genome, tuning::effort_on_genome);
}

/// Reads set the work of a search by their own number.
double effort_for(const Instance& instance, const FitOptions& options) {
  const bool has_reads = options.model == FitModel::likelihood && !instance.input.reads.empty();
  const bool is_genome = options.is_assembly && may_drift(instance.input);

  return static_cast<double>(options.effort) *
         (is_genome && !has_reads ? effort_on_genome(instance) : 1);
}

/// Nothing if no paths were found that contain all subpaths. An effort of 0 gives a rough fit.
std::optional<FittedWalks> search_likeliest(const Likelihood& likelihood, const FitTerms& terms,
                                            const std::vector<FitProblem>& parts,
                                            double most_effort, Budget& budget,
                                            const std::optional<FittedWalks>& start = {}) {
  std::deque<LikelihoodLoss> losses;
  std::deque<LocalSearch> searches;
  // Every part gets paths before any is improved, in case time runs out.
  for (const FitProblem& part : parts) {
    LocalSearch& search = searches.emplace_back(part, losses.emplace_back(likelihood, part),
                                                terms.most_paths.value_or(none), budget);
    start ? search.start(start->walks) : search.start(part.chains_from(1), false);
  }
  for (LocalSearch& search : searches) search.descend_from_start();
  // In rounds, so that more effort on one part takes no time from the next.
  for (double effort = 0; effort < most_effort;) {
    effort = std::min(2 * effort + 1, most_effort);
    for (LocalSearch& search : searches) search.run(effort);
  }
  FittedWalks found;
  for (const LocalSearch& search : searches) {
    if (search.best_score().unmet > 0) return {};
    found.add(search.best(), false);
  }
  return found;
}

void fit_likelihood(const Instance& instance, const FitOptions& options, Answer& answer,
                    Budget& budget) {
  FitTerms terms{FitModel::likelihood, options.most_paths, {}, options.penalty};
  const bool has_reads = !instance.input.reads.empty();
  if (!has_reads && !instance.has_both_strands() && !options.noise.dispersion &&
      !options.noise.spread && shows_no_noise(instance) &&
      fit_exactly(instance, terms, answer, budget))
    return;
  const bool is_genome = options.is_assembly && may_drift(instance.input);
  terms.noise = estimate_noise(instance, options.noise, is_genome);
  const auto parts = parts_for(instance, terms);
  const auto is_possible = [&](const FitProblem& part) {
    return has_walks_for_constraints(part, budget);
  };
  if (!parts || !std::ranges::all_of(*parts, is_possible))
    return BestFit(instance, terms, answer, budget).refute(subpath_on_no_walk);
  if (instance.input.is_without_support() && instance.input.subpaths.empty())
    return BestFit(instance, terms, answer, budget).offer({});
  // The first rough fit is still misled by the drift.
  if (is_genome && has_reads) terms.drift.resize(instance.input.node_facts.size());
  std::optional<FittedWalks> rough;
  std::optional<FittedWalks> start;
  const double rough_effort = instance.has_both_strands() ? tuning::rough_effort_on_both_strands *
                                                                effort_on_genome(instance)
                                                          : 0;
  // A walk that turns back at an inverted repeat suits the reads as well as any, and a search with
  // reads is too slow to find its way out of that. So it starts from the fit of the depths.
  if (instance.has_both_strands() && has_reads) {
    Instance depths_alone = instance;
    depths_alone.input.reads.clear();
    start = search_likeliest({depths_alone, terms}, terms, parts_for(depths_alone, terms).value(),
                             rough_effort, budget);
  }
  for (int round = 0; is_genome && round < 2; ++round) {
    if (!rough || !budget.expired())
      rough = search_likeliest({instance, terms, round == 0}, terms, *parts,
                               start ? 0 : rough_effort, budget, start);
    if (rough && !budget.expired())
      terms.drift =
          estimate_drift(instance, rough->walks, terms.noise.read_length, options.fading, budget);
  }
  BestFit best(instance, terms, answer, budget);
  if (rough) best.offer(std::move(*rough));
  if (rough && budget.expired()) return;

  if (auto found = search_likeliest({instance, terms}, terms, *parts, effort_for(instance, options),
                                    budget, start))
    best.offer(std::move(*found));
  else if (!answer.paths)
    answer.reason = "no paths were found that contain all subpaths; raise -k";
}

void fit_transcripts(const Instance& instance, const FitOptions& options, Answer& answer,
                     Budget& budget) {
  if (!options.library)
    throw Unsupported(
        "the model transcripts needs the library= in the header that mfd-splice writes; use "
        "--model likelihood");
  FitTerms terms{FitModel::transcripts, options.most_paths, {}, options.penalty};
  terms.library = options.library;
  auto [walks, is_complete] = assemble_transcripts(instance, terms, options.effort, budget);
  BestFit(instance, terms, answer, budget).offer({std::move(walks), {}});
  if (!is_complete)
    answer.reason =
        "the limit on work cut the search short, so transcripts may be missing; raise --effort";
}

void fit_model(const Instance& instance, const FitOptions& options, Answer& answer,
               Budget& budget) {
  (options.model == FitModel::likelihood    ? fit_likelihood
   : options.model == FitModel::transcripts ? fit_transcripts
                                            : fit_in_integers)(instance, options, answer, budget);
  // Paths that were not found for lack of time need more time, whatever else was to blame.
  if (budget.expired() && !answer.infeasible && answer.status() != Status::optimal)
    answer.reason = "the time limit cut the fit short; raise --time-limit";
}

void add_supports(const Instance& instance, const FitOptions& options, const Decomposition& paths,
                  Fit& fit, Budget& budget) {
  FitTerms terms = fit.terms;
  const bool is_genome = options.is_assembly && may_drift(instance.input);
  if (terms.noise.is_none()) terms.noise = estimate_noise(instance, options.noise, is_genome);
  const double effort = effort_for(instance, options) * tuning::refit_effort;
  const auto refit = [&](const Instance& resampled, Budget& own) -> std::optional<CountedWalks> {
    if (terms.model == FitModel::transcripts) {
      auto [walks, is_complete] = assemble_transcripts(resampled, terms, options.effort, own);
      return is_complete ? std::optional(std::move(walks)) : std::nullopt;
    }
    const auto parts = parts_for(resampled, terms);
    if (!parts) return {};
    if (terms.model != FitModel::likelihood)
      return search_in_integers(resampled, parts->front(), terms, effort, own);
    std::optional<FittedWalks> found =
        search_likeliest({resampled, terms}, terms, *parts, effort, own);
    return found ? std::optional(std::move(found->walks)) : std::nullopt;
  };
  bootstrap(instance, {terms.noise, options.refits, options.seed, refit}, paths, fit, budget);
}

}  // namespace

void fit(const Instance& given, const FitOptions& options, Answer& answer, Budget& budget) {
  const InputGraph& graph = given.input;
  if (graph.has_ranges())
    throw Unsupported("intervals are no measurements, and cannot be fitted; use mfd-ilp");
  if (!graph.weights.empty())
    throw Unsupported("given weights cannot be combined with a fit; use mfd-ilp");
  if (options.model == FitModel::discordant_nodes && graph.node_facts.empty() &&
      !graph.edges.empty())
    throw Unsupported(
        "discordant-nodes needs weights on the nodes; use the model discordant for those on edges");
  if (given.has_both_strands() && options.model != FitModel::likelihood)
    throw Unsupported(given.why_no_flow());
  const ModelInstance seen(given, options.model);
  const Instance& instance = *seen;
  if (options.refits == 0) return fit_model(instance, options, answer, budget);
  const Budget all_time = budget.fork();
  budget.set_time_limit(all_time.seconds_left() / 2);
  fit_model(instance, options, answer, budget);
  budget.set_time_limit(all_time.seconds_left());
  budget.look_at_clock();
  if (!answer.paths || !answer.fit) return;
  add_supports(instance, options, *answer.paths, *answer.fit, budget);
  if (answer.fit->refits < options.refits)
    answer.reason +=
        (answer.reason.empty() ? "the supports are from " : "; the supports are from ") +
        std::to_string(answer.fit->refits) + " of " + std::to_string(options.refits) +
        " refits; raise --time-limit or --effort";
}

}  // namespace mfd
