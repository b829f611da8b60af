#include "mfd/solve/solve.hpp"

#include <algorithm>

#include "mfd/graph/decimal.hpp"
#include "mfd/graph/paths.hpp"
#include "mfd/graph/verify.hpp"
#include "mfd/heuristic/first_decomposition.hpp"
#include "mfd/solve/given_weights.hpp"
#include "mfd/solve/ilp_engine.hpp"
#include "mfd/solve/pieces.hpp"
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

/// Splits the problem and gives every part paths. Nothing if it is infeasible.
std::optional<Pieces> start(const Instance& instance, Answer& answer, Budget& budget,
                            bool y_to_v = true, bool separate = true) {
  std::optional<Pieces> pieces;
  if (instance.is_surely_feasible()) {
    pieces.emplace(instance.problem, y_to_v, separate);
  } else {
    const auto first = first_decomposition(instance.problem, budget);
    if (const auto* conflict = std::get_if<Conflict>(&first)) {
      mark_infeasible(instance, *conflict, answer);
      return pieces;
    }
    pieces.emplace(instance.problem, y_to_v, separate).deal(std::get<Decomposition>(first));
  }
  pieces->run_greedy(budget);
  if (answer.paths) pieces->deal(*answer.paths);
  return pieces;
}

/// Two genes in three have one transcript, and are not worth taking apart.
bool solve_single_route(const Instance& instance, Answer& answer) {
  const FlowGraph& graph = instance.problem.graph;
  if (graph.edge_count() != graph.sink() || !instance.is_surely_feasible() ||
      graph.edge(0).low == 0)
    return false;
  Route route(graph.edge_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) route[graph.edge(id).tail] = id;
  answer.paths.emplace().push_back({graph.edge(0).low, std::move(route)});
  answer.raise(1, Proof::bound);
  return true;
}

void solve_plain_weights(const Instance& instance, const SolveOptions& options, Answer& answer,
                         Budget& budget) {
  const bool by_paper = options.engine == Engine::cbc;
  if (!by_paper && solve_single_route(instance, answer)) return;
  std::optional<Pieces> pieces =
      start(instance, answer, budget, options.optimisations.y_to_v, !by_paper);
  if (!pieces) return;
  pieces->share_bound(answer);
  try {
    if (!by_paper) {
      pieces->run_bounds(budget);
      answer.reason = close_gaps(*pieces, options, budget);
    } else if (pieces->size() > 0) {
      answer.reason =
          count_up_with_cbc(pieces->problem(0), options, "", 0, pieces->bounds(0), budget);
    }
  } catch (const Abandoned&) {  // the parts keep the paths that they have
  }
  pieces->report_bound(answer);
  std::move(*pieces).report_paths(answer);
}

}  // namespace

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
  if (std::optional<Pieces> pieces = start(instance, answer, budget))
    std::move(*pieces).report_paths(found);
  return std::move(found.paths);
}

std::optional<Decomposition> bound_and_decompose(const Instance& instance, Answer& answer,
                                                 Budget& budget) {
  if (answer.closed() || answer.infeasible) return answer.paths;
  std::optional<Pieces> pieces = start(instance, answer, budget);
  if (!pieces) return {};
  pieces->run_bounds(budget);
  pieces->report_bound(answer);
  Bounds found;
  std::move(*pieces).report_paths(found);
  return std::move(found.paths);
}

void improve_by_heuristic(const Instance& instance, Method method, Answer& answer, Budget& budget) {
  if (answer.infeasible || answer.closed()) return;
  std::optional<Pieces> pieces = start(instance, answer, budget);
  if (!pieces) return;
  if (method == Method::best && instance.input.weights.empty()) {
    pieces->share_bound(answer);
    pieces->run_bounds(budget);
    try {
      narrow_gaps(*pieces, budget);
    } catch (const Abandoned&) {  // the parts keep the paths that they have
    }
    pieces->report_bound(answer);
  }
  Bounds found;
  std::move(*pieces).report_paths(found);
  // Given weights can make the heuristic's paths no answer at all.
  if (instance.input.weights.empty() || !find_fault(instance.input, *found.paths))
    answer.offer(std::move(*found.paths));
}

void improve_lower_bound(const Instance& instance, Answer& answer, Budget& budget) {
  if (answer.closed() || !check_feasible(instance, answer, budget)) return;
  Pieces pieces(instance.problem);
  pieces.run_bounds(budget);
  pieces.report_bound(answer);
}

void solve(const Instance& instance, const SolveOptions& options, Answer& answer, Budget& budget) {
  if (answer.infeasible || answer.closed()) return;
  answer.reason.clear();
  if (instance.input.weights.empty()) {
    solve_plain_weights(instance, options, answer, budget);
  } else {
    solve_given_weights(instance, options, answer, budget);
  }
}

std::optional<std::string> certify(const Instance& instance, Answer& answer) {
  if (!answer.paths) return {};
  sort_heaviest_first(*answer.paths);
  std::optional<std::string> fault = find_fault(instance.input, *answer.paths);
  if (fault) {
    answer = {};
  } else if (answer.lower > answer.paths->size() || answer.infeasible) {
    fault = "verified paths contradict the lower bound";
    answer = {{std::move(answer.paths)}, false, {}};
  }
  return fault;
}

}  // namespace mfd
