#include "mfd/exact/solve/steps.hpp"

#include "mfd/core/graph/verify.hpp"
#include "mfd/exact/bound/lower_bound.hpp"
#include "mfd/exact/heuristic/first_decomposition.hpp"
#include "mfd/exact/heuristic/greedy_width.hpp"
#include "mfd/exact/heuristic/walk_order.hpp"
#include "mfd/exact/solve/conflict.hpp"
#include "mfd/exact/solve/prover.hpp"
#include "mfd/exact/solve/schedule.hpp"
#include "mfd/exact/solve/walk_steps.hpp"

namespace mfd {

bool is_single_route(const Instance& instance) {
  const FlowGraph& graph = instance.problem.graph;
  return graph.edge_count() == graph.sink() && instance.is_surely_feasible() &&
         graph.edge(0).low > 0;
}

std::optional<Decomposition> single_route(const Instance& instance) {
  if (!is_single_route(instance)) return {};
  const FlowGraph& graph = instance.problem.graph;
  Decomposition paths(1, {graph.edge(0).low, {}});
  paths.front().route.resize(graph.edge_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) paths.front().route[graph.edge(id).tail] = id;
  return paths;
}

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
    split.emplace(instance.problem, y_to_v, separate).distribute(std::get<Decomposition>(first));
  }
  split->run_greedy(budget);
  if (answer.paths) split->distribute(*answer.paths);
  return split;
}

bool check_feasible(const Instance& instance, Answer& answer, Budget& budget) {
  if (answer.infeasible) return false;
  if (answer.paths || instance.is_surely_feasible()) return true;
  if (instance.needs_walks())
    return any_walks(instance, WalkEffort::some, answer, budget).has_value();
  if (const auto conflict = find_conflict(instance.problem, budget))
    mark_infeasible(instance, *conflict, answer);
  return !answer.infeasible;
}

std::optional<Decomposition> any_decomposition(const Instance& instance, Answer& answer,
                                               Budget& budget) {
  if (answer.paths || answer.infeasible) return answer.paths;
  if (instance.needs_walks()) {
    const auto walks = any_walks(instance, WalkEffort::some, answer, budget);
    return walks ? std::optional(put_in_order(instance.problem, *walks, budget)) : std::nullopt;
  }
  if (auto route = single_route(instance)) return route;
  Bounds found;
  if (std::optional<SplitProblem> split = split_with_paths(instance, answer, budget))
    std::move(*split).report_paths(found);
  return std::move(found.paths);
}

std::optional<Decomposition> quick_decomposition(const Instance& instance, Answer& answer,
                                                 Budget& budget) {
  const FlowGraph& graph = instance.problem.graph;
  const bool is_small =
      graph.edge_count() != graph.sink() && graph.edge_count() <= tuning::edges_not_worth_reducing;
  return !answer.paths && is_small && instance.is_surely_feasible()
             ? greedy_width(graph, budget)
             : any_decomposition(instance, answer, budget);
}

void improve_by_heuristic(const Instance& instance, Method method, Answer& answer, Budget& budget) {
  if (answer.infeasible || answer.closed()) return;
  if (instance.needs_walks()) {
    if (!instance.input.weights.empty()) return;
    if (method == Method::best) return solve_walks(instance, WalkEffort::some, answer, budget);
    if (auto walks = any_decomposition(instance, answer, budget)) answer.offer(std::move(*walks));
    return;
  }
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
  } else if (!instance.problem.is_plain()) {
    // Greedy-width sees neither the leeway of intervals nor which subpaths go together. On small
    // parts, a few dives of the search make up for that.
    for (std::size_t part = 0; part < split->part_count(); ++part) {
      const Problem& problem = split->problem(part);
      Bounds& bounds = split->bounds(part);
      if (bounds.closed() ||
          problem.graph.edge_count() + problem.subpaths.size() > tuning::most_rows_after_greedy)
        continue;
      bounds.raise(lower_bound(problem, budget), Proof::bound);
      prove_briefly(problem, bounds, {tuning::brief_ticks_per_edge}, budget);
    }
  }
  Bounds found;
  std::move(*split).report_paths(found);
  // Given weights can make the heuristic's paths no answer at all.
  if (instance.input.weights.empty() || !find_fault(instance.input, *found.paths))
    answer.offer(std::move(*found.paths));
}

void improve_lower_bound(const Instance& instance, Answer& answer, Budget& budget) {
  if (answer.closed()) return;
  if (instance.needs_walks()) return solve_walks(instance, WalkEffort::bound, answer, budget);
  if (!check_feasible(instance, answer, budget)) return;
  if (is_single_route(instance)) return answer.raise(1, Proof::bound);
  SplitProblem split(instance.problem);
  if (answer.paths)
    split.distribute(*answer.paths);  // a cheap bound that they meet spares the others
  split.run_bounds(budget);
  split.report_bound(answer);
}

}  // namespace mfd
