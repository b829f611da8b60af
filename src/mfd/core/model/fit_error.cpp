#include "mfd/core/model/fit_error.hpp"

#include <cmath>
#include <numeric>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/verify.hpp"

namespace mfd {
namespace {

bool are_all_known(const InputGraph& graph, const Decomposition& paths) {
  return std::ranges::all_of(graph.nodes_of(paths), [&](const NodeList& nodes) {
    return std::ranges::find(graph.known, nodes, &KnownPath::nodes) != graph.known.end();
  });
}

bool add_up_by_sample(const InputGraph& graph, const Decomposition& paths, const Fit& fit) {
  return std::ranges::equal(
      paths, fit.by_sample, [&](const WeightedPath& path, const std::vector<Flow>& parts) {
        return parts.size() == graph.samples.size() &&
               std::accumulate(parts.begin(), parts.end(), FlowSum{0}) == path.weight;
      });
}

}  // namespace

FlowSum fit_error(const Instance& instance, const FitTerms& terms, const CountedWalks& walks,
                  const std::vector<Flow>& slacks) {
  if (instance.has_both_strands() && !terms.model->takes_both_strands)
    throw InvalidGraph(instance.why_no_flow());
  if (!terms.drift.empty() && terms.drift.size() != instance.input.node_facts.size())
    throw InvalidGraph("the drift is not given for each node that has a weight");
  return terms.model->error(instance, terms, walks, slacks);
}

FlowSum in_thousandths(double nats) {
  return static_cast<FlowSum>(std::clamp(std::ceil(1000 * nats), 1.0, 1e18));
}

std::optional<std::string> find_fit_fault(const Instance& given, const Answer& answer) {
  const Fit& fit = answer.fit.value();
  const Decomposition& paths = answer.paths.value();
  if (paths.size() > fit.terms.most_paths.value_or(paths.size()))
    return "there are more paths than the fit allows";
  if (fit.supports.size() != (fit.refits > 0 ? paths.size() : 0))
    return "the supports are not one for each path";
  if (fit.slacks.size() != (fit.terms.model->has_slacks() ? paths.size() : 0))
    return "the slacks are not one for each path of a path-error fit";
  if (!fit.by_sample.empty() && !add_up_by_sample(given.input, paths, fit))
    return "the weights by sample do not add up to those of the paths";
  if (given.has_both_strands() && fit.terms.is_noiseless())
    return "a fit on both strands must have noise";
  if (fit.bound > fit.error || answer.infeasible) return "the paths contradict the fit's bound";

  const ModelInstance instance(given, *fit.terms.model);
  if (auto fault = find_fault(instance->input, paths, fit.terms.is_noiseless())) return fault;
  if (fit.terms.is_known_only && !are_all_known(given.input, paths))
    return "a path is not among the known ones";
  if (!fit.terms.is_of_this_revision()) return {};
  try {
    const FlowSum error = fit_error(*instance, fit.terms, counted(paths), fit.slacks);
    // Logarithms may differ in their last digits from one machine to the next.
    const bool is_rounded =
        fit.terms.model->counts == FitModel::Error::nats && !fit.terms.is_noiseless();
    const FlowSum leeway = is_rounded ? 2 + error / 1'000'000 : 0;
    if (error - leeway <= fit.error && fit.error <= error + leeway) return {};
    const int places = fit.terms.model->error_decimals(given.input.decimals);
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
  fit.error = fit_error(*ModelInstance(instance, *fit.terms.model), fit.terms,
                        counted(answer.paths.value()), fit.slacks);
}

void check_stored_fit(const Instance& instance, Answer& answer, bool is_sealed) {
  if (const auto fault = find_fit_fault(instance, answer)) throw InvalidGraph(*fault);
  const FitTerms& stored = answer.fit.value().terms;
  if (is_sealed || stored.is_of_this_revision()) return;
  FitTerms terms = stored;
  terms.revision = terms.model->revision;
  score_anew(instance, std::move(terms), answer);
}

}  // namespace mfd
