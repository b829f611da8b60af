#include "mfd/core/model/fit_error.hpp"

#include <cmath>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/verify.hpp"
#include "mfd/core/model/model_rules.hpp"
#include "mfd/fit/likelihood/likelihood.hpp"
#include "mfd/fit/problem/chains.hpp"
#include "mfd/fit/search/patterns.hpp"
#include "mfd/fit/transcripts/assemble.hpp"

namespace mfd {
namespace {

/// What walks put on one edge, or node, of the graph as given.
struct Carried {
  FlowSum weight = 0;
  FlowSum slack = 0;
  Flow passes = 0;
  Pattern pattern = 0;
};

/// `slacks` has one for each walk, or none.
std::vector<Carried> carried_by(const CountedWalks& walks, const std::vector<Flow>& slacks,
                                const Problem& problem) {
  std::vector<Carried> carried(problem.graph.edge_count());
  Random marks(1);
  for (std::size_t index = 0; index < walks.size(); ++index) {
    const Pattern mark = new_mark(marks);
    for (const auto& [own, count] : walks[index].uses) {
      const EdgeId id = problem.mirrors.first(own);
      carried[id].weight += FlowSum{walks[index].weight} * count;
      carried[id].slack += slacks.empty() ? 0 : FlowSum{slacks[index]} * count;
      carried[id].passes += count;
      carried[id].pattern += mark * count;
    }
  }
  return carried;
}

/// At least 1, so that it never meets the bound of 0: nothing in floating point is optimal.
FlowSum in_thousandths(double cost) {
  return static_cast<FlowSum>(std::clamp(std::ceil(1000 * cost), 1.0, 1e18));
}

FlowSum likelihood_error(const Instance& instance, const FitTerms& terms, const CountedWalks& walks,
                         const std::vector<Carried>& carried) {
  const Likelihood likelihood(instance, terms);
  double cost = cost_of_reads(instance, walks);
  for (const CountedWalk& walk : walks) {
    if (walk.weight == 0) throw InvalidGraph("a path has no weight");
    cost += likelihood.path_cost(static_cast<double>(walk.weight));
  }
  const Chains chains = find_chains(instance.problem.graph, instance.problem.mirrors);
  std::vector<Pattern> pattern_of(chains.graph.edge_count());
  for (EdgeId id = 0; id < carried.size(); ++id) {
    if (instance.problem.mirrors.first(id) != id) continue;
    pattern_of[chains.mirrors.first(chains.chain_of[id])] = carried[id].pattern;
    cost += likelihood.cost(likelihood.term(id),
                            {static_cast<double>(carried[id].weight), carried[id].passes});
  }
  PatternCounts patterns;
  for (const Pattern pattern : pattern_of) patterns.move(0, pattern);
  return in_thousandths(cost + likelihood.pattern_cost() * patterns.variety());
}

FlowSum transcripts_error(const Instance& instance, const FitTerms& terms,
                          const CountedWalks& walks) {
  try {
    return in_thousandths(cost_of_transcripts(instance, terms, walks));
  } catch (const Unsupported& refusal) {
    throw InvalidGraph(refusal.what());
  }
}

FlowSum error_of(const Instance& instance, const Fit& fit, const Decomposition& paths) {
  return fit.terms.is_noiseless() ? exact_fit_error(fit.terms, paths.size())
                                  : fit_error(instance, fit.terms, counted(paths), fit.slacks);
}

}  // namespace

FlowSum fit_error(const Instance& instance, const FitTerms& terms, const CountedWalks& walks,
                  const std::vector<Flow>& slacks) {
  const InputGraph& graph = instance.input;

  if (instance.has_both_strands() && terms.model != FitModel::likelihood)
    throw InvalidGraph(instance.why_no_flow());
  if (!terms.drift.empty() && terms.drift.size() != graph.node_facts.size())
    throw InvalidGraph("the drift is not given for each node that has a weight");
  if (terms.model == FitModel::transcripts) return transcripts_error(instance, terms, walks);
  const std::vector<Carried> carried = carried_by(walks, slacks, instance.problem);
  if (terms.model == FitModel::likelihood) return likelihood_error(instance, terms, walks, carried);
  FlowSum error = terms.model == FitModel::cover ? walks.size() : 0;
  for (const Flow slack : slacks) error += slack;
  for (EdgeId id = 0; id < graph.edges.size(); ++id) {
    const auto refuse = [&](const char* what) {
      throw InvalidGraph((id < graph.edge_count() ? "edge " : "") + graph.describe_edge(id) + what);
    };
    const auto [weight, slack, passes, pattern] = carried[id];

    if (passes == 0 && must_pass(terms.model, graph, id)) refuse(" is in no path");
    if (graph.edges[id].is_unmeasured()) continue;
    const Flow measured = graph.edges[id].low;
    const FlowSum miss = std::max(weight - measured, measured - weight);
    if (terms.model == FitModel::absolute) error += miss;
    if (terms.model == FitModel::path_error && miss > slack)
      refuse(" is further off than its paths' slacks");
    if (counts_discordance(terms.model)) {
      const Range agreeing = terms.concordant(measured);
      error += weight < agreeing.low || weight > agreeing.high ? 1 : 0;
    }
  }
  return error;
}

FlowSum exact_fit_error(const FitTerms& terms, std::size_t paths) {
  return in_thousandths(terms.penalty * static_cast<double>(paths));
}

std::optional<std::string> find_fit_fault(const Instance& given, const Answer& answer) {
  const Fit& fit = answer.fit.value();
  const Decomposition& paths = answer.paths.value();
  if (paths.size() > fit.terms.most_paths.value_or(paths.size()))
    return "there are more paths than the fit allows";
  if (fit.supports.size() != (fit.refits > 0 ? paths.size() : 0))
    return "the supports are not one for each path";
  if (fit.slacks.size() != (fit.terms.model == FitModel::path_error ? paths.size() : 0))
    return "the slacks are not one for each path of a path-error fit";
  if (given.has_both_strands() && fit.terms.is_noiseless())
    return "a fit on both strands must have noise";
  if (fit.bound > fit.error || answer.infeasible) return "the paths contradict the fit's bound";

  const ModelInstance instance(given, fit.terms.model);
  if (auto fault = find_fault(instance->input, paths, fit.terms.is_noiseless())) return fault;
  if (!fit.terms.is_of_this_revision()) return {};
  try {
    const FlowSum error = error_of(*instance, fit, paths);
    // Logarithms may differ in their last digits from one machine to the next.
    const bool is_rounded = is_likelihood(fit.terms.model) && !fit.terms.is_noiseless();
    const FlowSum leeway = is_rounded ? 2 + error / 1'000'000 : 0;
    if (error - leeway <= fit.error && fit.error <= error + leeway) return {};
    const int places = fit.terms.error_decimals(given.input.decimals);
    return "the paths have the error " + decimal_text(error, places) + ", not " +
           decimal_text(fit.error, places);
  } catch (const InvalidGraph& fault) {
    return fault.what();
  }
}

void score_anew(const Instance& instance, FitTerms terms, Answer& answer) {
  Fit& fit = answer.fit.value();
  fit.terms = std::move(terms);
  fit.bound = 0;
  fit.error = error_of(*ModelInstance(instance, fit.terms.model), fit, answer.paths.value());
}

void check_stored_fit(const Instance& instance, Answer& answer, bool is_sealed) {
  if (const auto fault = find_fit_fault(instance, answer)) throw InvalidGraph(*fault);
  const FitTerms& stored = answer.fit.value().terms;
  if (is_sealed || stored.is_of_this_revision()) return;
  FitTerms terms = stored;
  terms.revision = present_revision(terms.model);
  score_anew(instance, std::move(terms), answer);
}

}  // namespace mfd
