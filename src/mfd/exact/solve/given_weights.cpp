#include "mfd/exact/solve/given_weights.hpp"

#include <algorithm>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/bound/lower_bound.hpp"
#include "mfd/exact/ilp/cbc.hpp"
#include "mfd/exact/ilp/weights_model.hpp"
#include "mfd/exact/reduce/parts.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"

namespace mfd {
namespace {

/// Splits each path into paths of allowed weights, largest first. Nothing if a rest remains.
std::optional<Decomposition> split_weights(const Decomposition& paths,
                                           const std::vector<Flow>& weights) {
  constexpr std::size_t most_paths = 1'000'000;
  Decomposition split;
  std::size_t path_edges = 0;
  for (const WeightedPath& path : paths) {
    for (Flow left = path.weight; left > 0; left -= split.back().weight) {
      const auto above = std::ranges::upper_bound(weights, left);
      path_edges += path.route.size();
      if (above == weights.begin() || split.size() == most_paths || path_edges > max_path_edges)
        return {};
      split.push_back({*(above - 1), path.route});
    }
  }
  return split;
}

void mark_infeasible(Answer& answer) {
  answer = {{}, true, "no paths with the given weights add up to the flow"};
}

/// Whether a minimum for the weights has to be proven, or only found.
enum class Aim : std::uint8_t { paths, proof };

/// Offers the answer the paths that a solver's values describe. False unless they add up.
bool take_paths(const Problem& problem, const WeightsModel& ilp,
                const std::optional<std::vector<Flow>>& values, Answer& answer) {
  if (!values) return false;
  Decomposition paths = ilp.read_paths(*values);
  if (!decomposes(problem, paths)) return false;
  answer.offer(std::move(paths));
  return true;
}

/// Looks for fewer paths than the answer has, in exact arithmetic.
void prove_by_ilp(const Problem& problem, WeightsModel& ilp, Answer& answer, Budget& budget) {
  ilp.require_change(budget);
  // Without paths, the limit is one more than the columns can count.
  FlowSum limit = 1;
  for (const LinearModel::Column& column : ilp.model().columns) limit += column.cost * column.high;
  if (answer.paths) limit = answer.paths->size();
  const ExactResult exact =
      solve_exactly(ilp.model(), static_cast<Flow>(std::min<FlowSum>(limit, max_flow)), budget);
  take_paths(problem, ilp, exact.point, answer);
  if (!answer.paths && exact.least_cost == limit) return mark_infeasible(answer);
  answer.raise(static_cast<std::size_t>(exact.least_cost), Proof::ilp);
}

/// Improves `restricted`, an answer to the part with these weights, by the ILP.
void run_model(const Problem& problem, std::vector<Flow> weights, Aim aim,
               const SolveOptions& options, const std::string& label, Answer& restricted,
               Budget& budget) {
  const Flow heaviest = std::ranges::max(widest_through_edges(problem.graph));
  std::erase_if(weights, [&](Flow weight) { return weight > heaviest; });
  if (weights.empty()) return mark_infeasible(restricted);
  if (weights.size() * problem.graph.edge_count() > most_columns) {
    restricted.reason = "the ILP is too large for CBC";
    return;
  }
  WeightsModel ilp(problem.graph, weights);
  if (options.export_model) options.export_model(ilp.model(), label);
  const auto [status, values] = solve_with_cbc(ilp.model(), budget);
  const bool has_paths = take_paths(problem, ilp, values, restricted);
  using enum CbcResult::Status;
  if (status == failed) restricted.reason = cbc_failure;
  if (status == failed || status == stopped || restricted.closed() || aim == Aim::paths) return;
  prove_by_ilp(problem, ilp, restricted, budget);
  if (restricted.closed() || restricted.infeasible) return;
  restricted.reason =
      unconfirmed_claim(status == infeasible ? "that no paths with the given weights add up"
                        : has_paths          ? "that fewer paths will not do"
                                             : "a solution that does not add up");
}

/// The parts, smallest first. A direct edge is one path only if it can carry an allowed weight, so
/// the others form one more part.
Partition split_for_weights(const Problem& reduced, const std::vector<Flow>& weights) {
  Partition partition = split_into_parts(reduced);
  Part rest;
  std::vector<Edge> edges;
  for (WeightedPath& path : partition.direct) {
    const Edge& edge = reduced.graph.edge(path.route.front());
    const auto fitting = std::ranges::lower_bound(weights, edge.low);
    path.weight = fitting != weights.end() && *fitting <= edge.high ? *fitting : 0;
    if (path.weight > 0) continue;
    edges.push_back({FlowGraph::source, 1, edge.low, edge.high});
    rest.whole_edge.push_back(path.route.front());
  }
  std::erase_if(partition.direct, [](const WeightedPath& path) { return path.weight == 0; });
  rest.problem.graph = FlowGraph(2, std::move(edges));
  if (!rest.whole_edge.empty()) partition.parts.push_back(std::move(rest));
  std::ranges::stable_sort(partition.parts, {},
                           [](const Part& part) { return part.whole_edge.size(); });
  return partition;
}

void solve_for_weights(const Instance& instance, const std::vector<Flow>& weights, Aim aim,
                       const SolveOptions& options, Answer& restricted, Budget& budget) {
  const std::optional<Decomposition> first = any_decomposition(instance, restricted, budget);
  if (!first) return;
  const Reduction reduction(instance.problem, options.optimisations.y_to_v);
  Partition partition = split_for_weights(reduction.reduced(), weights);
  const std::vector<Decomposition> shares =
      partition.distribute(reduction.project(*first), reduction.reduced().graph.edge_count());

  Bounds whole{std::move(partition.direct)};
  whole.lower = whole.paths->size();
  for (std::size_t index = 0; index < shares.size(); ++index) {
    const Part& part = partition.parts[index];
    // Restricting the weights can only raise the minimum, so the ordinary bound holds.
    Answer found{
        {split_weights(shares[index], weights), lower_bound(part.problem, budget)}, false, {}};
    if (!part.problem.needs_a_path()) found.offer({});
    if (!found.closed())
      run_model(part.problem, weights, aim, options, "weights" + std::to_string(index), found,
                budget);
    if (found.infeasible && !restricted.paths) {
      restricted = std::move(found);
      return;
    }
    if (!found.reason.empty()) restricted.reason = found.reason;
    whole.lower += found.lower;
    whole.proof = std::max(whole.proof, found.proof);
    if (!found.paths) whole.paths.reset();
    if (whole.paths) part.lift(std::move(*found.paths), *whole.paths);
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
  std::ranges::sort(weights);
  weights.erase(std::unique(weights.begin(), weights.end()), weights.end());
  return weights;
}

}  // namespace

void require_plain_routes(const Instance& instance) {
  if (instance.has_cycles())
    throw Unsupported("given weights (--weights) cannot be combined with cycles; drop the option");
  if (instance.problem.subpaths.empty()) return;
  throw Unsupported(
      "given weights (--weights) cannot be combined with subpath constraints; drop one of the two");
}

void solve_given_weights(const Instance& instance, const SolveOptions& options, Answer& answer,
                         Budget& budget) {
  require_plain_routes(instance);
  solve_for_weights(instance, instance.input.weights, Aim::proof, options, answer, budget);
}

void solve_with_guessed_weights(const Instance& instance, WeightGuess guess,
                                const SolveOptions& options, Answer& answer, Budget& budget) {
  if (!instance.input.weights.empty()) {
    throw Unsupported(
        "guessed weights (--weights auto or powN) cannot be combined with the given weights on the "
        "record; drop the option");
  }
  require_plain_routes(instance);
  if (guess.edge_flows) improve_by_heuristic(instance, Method::greedy_width, answer, budget);
  improve_lower_bound(instance, answer, budget);
  if (answer.closed() || answer.infeasible) return;
  Answer restricted;
  solve_for_weights(instance, guess_weights(instance.problem.graph, guess), Aim::paths, options,
                    restricted, budget);
  if (restricted.paths) answer.offer(std::move(*restricted.paths));
  answer.reason = restricted.reason;
}

}  // namespace mfd
