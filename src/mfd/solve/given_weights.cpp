#include "mfd/solve/given_weights.hpp"

#include <algorithm>

#include "mfd/bound/lower_bound.hpp"
#include "mfd/graph/paths.hpp"
#include "mfd/ilp/cbc.hpp"
#include "mfd/ilp/weights_model.hpp"
#include "mfd/reduce/parts.hpp"
#include "mfd/reduce/y_to_v.hpp"

namespace mfd {
namespace {

/// Splits each path into paths of allowed weights, the largest first. Nothing if that leaves a
/// rest.
std::optional<Decomposition> split_weights(const Decomposition& paths,
                                           const std::vector<Flow>& weights) {
  constexpr std::size_t most_paths = 1'000'000;
  Decomposition split;
  std::size_t path_edges = 0;
  for (const WeightedPath& path : paths) {
    for (Flow left = path.weight; left > 0; left -= split.back().weight) {
      const auto above = std::upper_bound(weights.begin(), weights.end(), left);
      path_edges += path.route.size();
      if (above == weights.begin() || split.size() == most_paths || path_edges > max_path_edges)
        return {};
      split.push_back({*(above - 1), path.route});
    }
  }
  return split;
}

/// Improves `restricted`, an answer to the problem with these weights, by the ILP.
/// Direct edges stay in the model: one is a single path only if its flow is an allowed weight.
void run_model(const Problem& problem, std::vector<Flow> weights, const SolveOptions& options,
               Answer& restricted, Budget& budget) {
  const Reduction reduction(problem, options.optimisations.y_to_v);
  const FlowGraph& graph = reduction.reduced().graph;
  const std::vector<Flow> widest = widest_through_edges(graph);
  const Flow heaviest = *std::max_element(widest.begin(), widest.end());
  std::erase_if(weights, [&](Flow weight) { return weight > heaviest; });
  if (weights.size() * graph.edge_count() > most_columns) {
    restricted.reason = "the ILP is too large for CBC";
    return;
  }
  const WeightsModel model(graph, weights);
  CbcResult result{CbcResult::Status::infeasible, {}};
  if (!weights.empty()) {
    if (options.export_model) options.export_model(model.model(), "weights");
    result = solve_with_cbc(model.model(), 0, budget);
  }
  std::size_t count = 0;
  if (result.values) {
    Decomposition paths = model.read_paths(*result.values);
    if (decomposes(reduction.reduced(), paths)) {
      count = paths.size();
      reduction.expand(paths);
      restricted.offer(std::move(paths));
    } else {
      result.status = CbcResult::Status::failed;
    }
  }
  if (result.status == CbcResult::Status::stopped || restricted.closed()) return;
  if (result.status == CbcResult::Status::failed ||
      (restricted.paths && restricted.paths->size() != count)) {
    restricted.reason = cbc_failure;
  } else if (graph.largest_flow() > largest_trusted_flow && !weights.empty()) {
    restricted.reason = cbc_untrusted;
  } else if (result.status == CbcResult::Status::optimal) {
    restricted.raise(count, Proof::ilp);
  } else {
    restricted = {{}, true, "no paths with the given weights add up to the flow"};
  }
}

void solve_for_weights(const Instance& instance, const std::vector<Flow>& weights,
                       const SolveOptions& options, Answer& restricted, Budget& budget) {
  require_no_subpaths(instance.problem);
  // Restricting the weights can only raise the minimum, so the ordinary bound holds.
  improve_lower_bound(instance, restricted, budget);
  const std::optional<Decomposition> first = any_decomposition(instance, restricted, budget);
  if (!first) return;
  if (auto split = split_weights(*first, weights)) restricted.offer(std::move(*split));
  if (restricted.closed()) return;
  try {
    run_model(instance.problem, weights, options, restricted, budget);
  } catch (const Abandoned& cause) {
    restricted.reason = cause.what();
  }
}

std::vector<Flow> guess_weights(const FlowGraph& graph, WeightGuess guess) {
  std::vector<Flow> weights{1};
  for (const Flow largest = graph.largest_flow(); weights.back() <= largest / guess.base;)
    weights.push_back(weights.back() * guess.base);
  for (const Edge& edge : graph.edges()) {
    if (guess.edge_flows && edge.high > 0) weights.push_back(divide_up(edge.low + edge.high, 2));
  }
  std::sort(weights.begin(), weights.end());
  weights.erase(std::unique(weights.begin(), weights.end()), weights.end());
  return weights;
}

}  // namespace

void require_no_subpaths(const Problem& problem) {
  if (problem.subpaths.empty()) return;
  throw Unsupported(
      "given weights (--weights) cannot be combined with subpath constraints; drop one of the two");
}

void solve_given_weights(const Instance& instance, const SolveOptions& options, Answer& answer,
                         Budget& budget) {
  solve_for_weights(instance, instance.input.weights, options, answer, budget);
}

void solve_with_guessed_weights(const Instance& instance, WeightGuess guess,
                                const SolveOptions& options, Answer& answer, Budget& budget) {
  if (!instance.input.weights.empty()) {
    throw Unsupported(
        "guessed weights (--weights auto or powN) cannot be combined with the given weights on the "
        "record; drop the option");
  }
  if (answer.closed() || !check_feasible(instance, answer, budget)) return;
  Answer restricted;
  solve_for_weights(instance, guess_weights(instance.problem.graph, guess), options, restricted,
                    budget);
  if (restricted.paths) answer.offer(std::move(*restricted.paths));
  answer.reason =
      restricted.infeasible ? cbc_failure : restricted.reason;  // weight 1 is always there
  if (restricted.proof == Proof::bound) {
    answer.raise(restricted.lower, Proof::bound);
  } else {
    improve_lower_bound(instance, answer, budget);
  }
}

}  // namespace mfd
