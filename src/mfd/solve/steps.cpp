#include "mfd/solve/steps.hpp"

#include <algorithm>

#include "mfd/graph/decimal.hpp"
#include "mfd/graph/verify.hpp"
#include "mfd/heuristic/first_decomposition.hpp"
#include "mfd/solve/schedule.hpp"

namespace mfd {
namespace {

std::string describe_edges(const InputGraph& input, const std::vector<EdgeId>& edges) {
  constexpr std::size_t most_shown = 10;
  std::string text;
  for (std::size_t at = 0; at < std::min(edges.size(), most_shown); ++at) {
    text += (at > 0 ? ", " : "") + input.describe_edge(edges[at]);
  }
  if (edges.size() > most_shown)
    text += " and " + std::to_string(edges.size() - most_shown) + " more";
  return text;
}

std::string describe_conflict(const InputGraph& input, const Conflict& conflict) {
  FlowSum demand = 0;
  FlowSum limit = 0;
  for (const EdgeId id : conflict.demanding) demand += input.edges[id].low;
  for (const EdgeId id : conflict.limiting) limit += input.edges[id].high;
  const std::string room = "at most " + decimal_text(limit, input.decimals) + " fits on " +
                           describe_edges(input, conflict.limiting);
  const std::string need = "at least " + decimal_text(demand, input.decimals) + " must flow on " +
                           describe_edges(input, conflict.demanding);
  if (!conflict.involves_subpaths) return "the intervals conflict: " + need + ", but " + room;
  return "the subpaths need more flow than there is: " + room +
         (conflict.demanding.empty() ? "" : ", and " + need);
}

void mark_infeasible(const Instance& instance, const Conflict& conflict, Answer& answer) {
  answer = {};
  answer.infeasible = true;
  answer.reason = describe_conflict(instance.input, conflict);
}

}  // namespace

std::optional<SplitProblem> split_with_paths(const Instance& instance, Answer& answer,
                                             Budget& budget, bool y_to_v, bool separate) {
  std::optional<SplitProblem> split;
  if (instance.is_surely_feasible()) {
    split.emplace(instance.problem, y_to_v, separate);
  } else {
    const auto first = first_decomposition(instance.problem, budget);
    if (const auto* conflict = std::get_if<Conflict>(&first)) {
      mark_infeasible(instance, *conflict, answer);
      return split;
    }
    split.emplace(instance.problem, y_to_v, separate).deal(std::get<Decomposition>(first));
  }
  split->run_greedy(budget);
  if (answer.paths) split->deal(*answer.paths);
  return split;
}

bool check_feasible(const Instance& instance, Answer& answer, Budget& budget) {
  if (answer.infeasible) return false;
  if (answer.paths || instance.is_surely_feasible()) return true;
  if (const auto conflict = find_conflict(instance.problem, budget))
    mark_infeasible(instance, *conflict, answer);
  return !answer.infeasible;
}

std::optional<Decomposition> any_decomposition(const Instance& instance, Answer& answer,
                                               Budget& budget) {
  if (answer.paths || answer.infeasible) return answer.paths;
  Bounds found;
  if (std::optional<SplitProblem> split = split_with_paths(instance, answer, budget))
    std::move(*split).report_paths(found);
  return std::move(found.paths);
}

std::optional<Decomposition> bound_and_decompose(const Instance& instance, Answer& answer,
                                                 Budget& budget) {
  if (answer.closed() || answer.infeasible) return answer.paths;
  std::optional<SplitProblem> split = split_with_paths(instance, answer, budget);
  if (!split) return {};
  split->run_bounds(budget);
  split->report_bound(answer);
  Bounds found;
  std::move(*split).report_paths(found);
  return std::move(found.paths);
}

void improve_by_heuristic(const Instance& instance, Method method, Answer& answer, Budget& budget) {
  if (answer.infeasible || answer.closed()) return;
  std::optional<SplitProblem> split = split_with_paths(instance, answer, budget);
  if (!split) return;
  if (method == Method::best && instance.input.weights.empty()) {
    split->share_bound(answer);
    split->run_bounds(budget);
    try {
      narrow_gaps(*split, budget);
    } catch (const Abandoned&) {  // the parts keep the paths that they have
    }
    split->report_bound(answer);
  }
  Bounds found;
  std::move(*split).report_paths(found);
  // Given weights can make the heuristic's paths no answer at all.
  if (instance.input.weights.empty() || !find_fault(instance.input, *found.paths))
    answer.offer(std::move(*found.paths));
}

void improve_lower_bound(const Instance& instance, Answer& answer, Budget& budget) {
  if (answer.closed() || !check_feasible(instance, answer, budget)) return;
  SplitProblem split(instance.problem);
  split.run_bounds(budget);
  split.report_bound(answer);
}

}  // namespace mfd
