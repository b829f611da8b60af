#include "mfd/solve/neighbourhood.hpp"

#include <algorithm>

#include "mfd/graph/paths.hpp"
#include "mfd/solve/prover.hpp"
#include "mfd/solve/split_problem.hpp"

namespace mfd {

namespace {

constexpr float most_spread = 7;
constexpr Ticks search_ticks_per_edge = 2200;
constexpr float size_step = 1.08F;

}  // namespace

// A path that has edges to itself is probably right. The others are taken first.
void Neighbourhood::move_chosen_to_back(Decomposition& paths, Random& random) const {
  std::vector<std::uint32_t> users(problem_.graph.edge_count());
  for (const WeightedPath& path : paths) {
    for (const EdgeId id : path.route) ++users[id];
  }
  std::vector<std::pair<float, std::size_t>> by_trust;
  const float spread = random.fraction() * most_spread;
  for (std::size_t index = 0; index < paths.size(); ++index) {
    const Route& route = paths[index].route;
    const auto own_edges =
        std::count_if(route.begin(), route.end(), [&](EdgeId id) { return users[id] == 1; });
    by_trust.emplace_back(static_cast<float>(own_edges) + (1 + spread) * random.fraction(), index);
  }
  std::sort(by_trust.begin(), by_trust.end(), std::greater<>());
  Decomposition ordered;
  for (const auto& [trust, index] : by_trust) ordered.push_back(std::move(paths[index]));
  paths = std::move(ordered);
}

Problem Neighbourhood::left_by(const Decomposition& kept, Budget& budget) const {
  std::vector<Edge> edges = problem_.graph.edges();
  for (const WeightedPath& path : kept) {
    for (const EdgeId id : path.route) {
      edges[id].low = std::max<Flow>(0, edges[id].low - path.weight);
      edges[id].high -= path.weight;
    }
  }
  Problem left{FlowGraph(problem_.graph.node_count(), std::move(edges)), {}};
  for (const Subpath* subpath : unmet_subpaths(problem_, kept, budget))
    left.subpaths.push_back(*subpath);
  return left;
}

void Neighbourhood::resolve_some(Decomposition& paths, Random& random, Budget& budget) {
  move_chosen_to_back(paths, random);
  size_ = std::clamp(size_, 3.0F, std::max(3.0F, static_cast<float>(paths.size()) - 1));
  const auto first_taken =
      paths.end() - std::min(static_cast<std::ptrdiff_t>(size_), std::ssize(paths));
  const Decomposition taken(first_taken, paths.end());
  Decomposition kept(paths.begin(), first_taken);

  const Problem left = left_by(kept, budget);
  SplitProblem split(left);
  split.run_greedy(budget);  // first, so that a tie moves on to other paths
  split.deal(taken);
  split.run_bounds(budget);
  budget.spend(2000 + 30 * Ticks{left.graph.edge_count()} + 100 * problem_.subpaths.size());
  bool solved = true;
  for (std::size_t part = 0; part < split.part_count(); ++part) {
    const Ticks ticks = search_ticks_per_edge * split.problem(part).graph.edge_count();
    Prover(split.problem(part), split.bounds(part)).advance(ticks, budget);
    solved &= split.bounds(part).closed();
  }
  Bounds found;
  std::move(split).report_paths(found);
  if (!solved) size_ /= size_step;
  if (solved && found.paths->size() == taken.size()) size_ *= size_step;
  std::move(found.paths->begin(), found.paths->end(), std::back_inserter(kept));
  paths = std::move(kept);
}

}  // namespace mfd
