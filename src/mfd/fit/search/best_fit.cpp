#include "mfd/fit/search/best_fit.hpp"

#include <cassert>
#include <cmath>
#include <map>
#include <numeric>

#include "mfd/core/graph/paths.hpp"
#include "mfd/core/model/fit_error.hpp"
#include "mfd/core/model/strands.hpp"
#include "mfd/fit/search/read_order.hpp"

namespace mfd {
namespace {

Fit& fit_on(const Instance& instance, const FitTerms& terms, Answer& answer) {
  if (go_on_from(instance, terms, answer)) return answer.fit.value();
  answer = {};
  return answer.fit.emplace(Fit{terms, {}});
}

/// Heaviest first, with equal routes joined; and without the paths that add nothing at all.
void tidy(const Problem& problem, const FitModel& model, Decomposition& paths,
          std::vector<Flow>& slacks) {
  std::map<Route, std::pair<Flow, Flow>> joined;
  for (std::size_t index = 0; index < paths.size(); ++index) {
    auto& [weight, slack] = joined[std::move(paths[index].route)];
    weight += paths[index].weight;
    slack += slacks.empty() ? 0 : slacks[index];
  }
  paths.clear();
  for (const auto& [route, amounts] : joined) paths.push_back({amounts.first, route});
  sort_heaviest_first(paths);
  Budget unlimited;
  const bool covers_all = model.must_pass != nullptr && !model.has_slacks();
  for (std::size_t index = paths.size(); !covers_all && index-- > 0 && paths[index].weight == 0;) {
    if (joined[paths[index].route].second > 0) continue;
    WeightedPath idle = std::move(paths[index]);
    paths.erase(paths.begin() + index);
    if (!unmet_subpaths(problem, paths, unlimited).empty())
      paths.insert(paths.begin() + index, std::move(idle));
  }
  slacks.clear();
  for (std::size_t index = 0; model.has_slacks() && index < paths.size(); ++index)
    slacks.push_back(joined[paths[index].route].second);
}

}  // namespace

void FittedWalks::add(const Mixture& mixture, bool with_slacks) {
  for (const Mixture::Path& path : mixture.paths()) {
    walks.push_back(mixture.problem().expand(std::llround(path.weight), path.uses));
    if (with_slacks) slacks.push_back(std::llround(path.slack));
  }
}

bool go_on_from(const Instance& instance, const FitTerms& terms, Answer& answer) {
  if (!answer.fit || answer.fit->terms.model != terms.model) return false;
  if (answer.paths && !answer.fit->terms.is_of_this_revision()) {
    Answer scored = answer;
    try {
      score_anew(instance, terms, scored);
      if (!find_fit_fault(instance, scored)) answer = std::move(scored);
    } catch (const InvalidGraph&) {  // they break a rule of this revision
    }
  }
  if (answer.fit.value().terms != terms) return false;
  if (!answer.infeasible) answer.reason.clear();
  return true;
}

BestFit::BestFit(const Instance& instance, const FitTerms& terms, Answer& answer,
                 const Budget& budget)
    : instance_(instance),
      answer_(answer),
      budget_(budget),
      fit_(fit_on(instance, terms, answer)) {}

void BestFit::offer(FittedWalks found) {
  Decomposition paths;
  try {
    // Scoring twice is spared where there is nothing to beat, and the walks are easily put in
    // order.
    if (answer_.paths || instance_.has_cycles() || !instance_.problem.subpaths.empty()) {
      const FlowSum offered = fit_error(instance_, terms(), found.walks, found.slacks);
      // A later cover of the same size has the better weights.
      if (answer_.paths &&
          offered >= fit_.error + (terms().model->counts == FitModel::Error::paths ? 1 : 0))
        return;
    }
    paths = order_by_reads(instance_, found.walks, budget_);
    prefer_forward_strand(instance_, paths);
    tidy(instance_.problem, *terms().model, paths, found.slacks);
    fit_.error = fit_error(instance_, terms(), counted(paths), found.slacks);
  } catch (const InvalidGraph& fault) {
    if (!answer_.paths)
      answer_.reason = std::string("in the paths that were found, ") + fault.what();
    return;
  }
  fit_.slacks = std::move(found.slacks);
  fit_.refits = 0;
  fit_.supports.clear();
  answer_.paths = std::move(paths);
  answer_.reason.clear();
}

void BestFit::raise(FlowSum bound, Proof means) {
  if (bound <= fit_.bound) return;
  assert(bound <= error().value_or(bound));
  fit_.bound = bound;
  answer_.proof = means;
}

void BestFit::refute(std::string reason) {
  answer_.infeasible = true;
  answer_.reason = std::move(reason);
}

}  // namespace mfd
