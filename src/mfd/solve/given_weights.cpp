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

/// Improves `restricted`, an answer to the part with these weights, by the ILP.
void run_model(const Problem& problem, std::vector<Flow> weights, const SolveOptions& options,
               const std::string& label, Answer& restricted, Budget& budget) {
  const FlowGraph& graph = problem.graph;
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
    if (options.export_model) options.export_model(model.model(), label);
    result = solve_with_cbc(model.model(), 0, budget);
  }
  std::size_t count = 0;
  if (result.values) {
    Decomposition paths = model.read_paths(*result.values);
    if (decomposes(problem, paths)) {
      count = paths.size();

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

/// The parts, smallest first. A direct edge is one path only if it can carry an allowed weight, so
/// the others form one more part.
Partition split_for_weights(const Problem& reduced, const std::vector<Flow>& weights) {
  Partition partition = split_into_parts(reduced);
  Part rest;
  std::vector<Edge> edges;
  for (WeightedPath& path : partition.direct) {
    const Edge& edge = reduced.graph.edge(path.route.front());
    const auto fitting = std::lower_bound(weights.begin(), weights.end(), edge.low);
    path.weight = fitting != weights.end() && *fitting <= edge.high ? *fitting : 0;
    if (path.weight > 0) continue;
    edges.push_back({FlowGraph::source, 1, edge.low, edge.high});
    rest.whole_edge.push_back(path.route.front());
  }
  std::erase_if(partition.direct, [](const WeightedPath& path) { return path.weight == 0; });
  rest.problem.graph = FlowGraph(2, std::move(edges));
  if (!rest.whole_edge.empty()) partition.parts.push_back(std::move(rest));
  std::stable_sort(
      partition.parts.begin(), partition.parts.end(),
      [](const Part& a, const Part& b) { return a.whole_edge.size() < b.whole_edge.size(); });
  return partition;
}

void solve_for_weights(const Instance& instance, const std::vector<Flow>& weights,
                       const SolveOptions& options, Answer& restricted, Budget& budget) {
  const std::optional<Decomposition> first = any_decomposition(instance, restricted, budget);
  if (!first) return;
  const Reduction reduction(instance.problem, options.optimisations.y_to_v);
  Partition partition = split_for_weights(reduction.reduced(), weights);
  const std::vector<Decomposition> dealt =
      partition.deal(reduction.project(*first), reduction.reduced().graph.edge_count());

  Bounds whole{std::move(partition.direct)};
  whole.lower = whole.paths->size();
  for (std::size_t index = 0; index < dealt.size(); ++index) {
    const Part& part = partition.parts[index];
    // Restricting the weights can only raise the minimum, so the ordinary bound holds.
    Answer found{
        {split_weights(dealt[index], weights), lower_bound(part.problem, budget)}, false, {}};
    if (!part.problem.needs_a_path()) found.offer({});
    if (!found.closed())
      run_model(part.problem, weights, options, "weights" + std::to_string(index), found, budget);
    if (found.infeasible && !restricted.paths) {
      restricted = std::move(found);
      return;
    }
    if (!found.reason.empty()) restricted.reason = found.reason;
    whole.lower += found.lower;
    whole.proof = std::max(whole.proof, found.proof);
    found.paths&& whole.paths ? part.lift(std::move(*found.paths), *whole.paths)
                              : whole.paths.reset();
  }
  restricted.raise(whole.lower, whole.proof);
  if (!whole.paths) return;
  reduction.expand(*whole.paths);
  restricted.offer(std::move(*whole.paths));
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
  require_no_subpaths(instance.problem);
  solve_for_weights(instance, instance.input.weights, options, answer, budget);
}

void solve_with_guessed_weights(const Instance& instance, WeightGuess guess,
                                const SolveOptions& options, Answer& answer, Budget& budget) {
  if (!instance.input.weights.empty()) {
    throw Unsupported(
        "guessed weights (--weights auto or powN) cannot be combined with the given weights on the "
        "record; drop the option");
  }
  require_no_subpaths(instance.problem);
  if (guess.edge_flows) improve_by_heuristic(instance, Method::greedy_width, answer, budget);
  improve_lower_bound(instance, answer, budget);
  if (answer.closed() || answer.infeasible) return;
  Answer restricted;
  solve_for_weights(instance, guess_weights(instance.problem.graph, guess), options, restricted,
                    budget);
  if (restricted.paths) answer.offer(std::move(*restricted.paths));
  answer.reason =
      restricted.infeasible ? cbc_failure : restricted.reason;  // weight 1 is always there
}

}  // namespace mfd
