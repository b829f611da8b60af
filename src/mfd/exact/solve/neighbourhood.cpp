#include "mfd/exact/solve/neighbourhood.hpp"

#include <algorithm>
#include <cassert>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/heuristic/first_decomposition.hpp"
#include "mfd/exact/heuristic/greedy_width.hpp"
#include "mfd/exact/heuristic/thinning.hpp"
#include "mfd/exact/solve/prover.hpp"
#include "mfd/exact/solve/tuning.hpp"

namespace mfd {

namespace {

/// What other paths have to carry and contain, beside these.
Problem left_by(const Problem& problem, const Decomposition& kept, Budget& budget) {
  std::vector<Edge> edges = problem.graph.edges();
  for (const WeightedPath& path : kept) {
    for (const EdgeId id : path.route) {
      edges[id].low = std::max<Flow>(0, edges[id].low - path.weight);
      edges[id].high -= path.weight;
    }
  }
  Problem left{FlowGraph(problem.graph.node_count(), std::move(edges)), {}};
  for (const Subpath* subpath : unmet_subpaths(problem, kept, budget))
    left.subpaths.push_back(*subpath);
  return left;
}

}  // namespace

std::optional<Decomposition> complete(const Problem& problem, Decomposition kept, Budget& budget) {
  for (; !budget.expired(); kept.resize(kept.size() * 3 / 4)) {
    const Problem left = left_by(problem, kept, budget);
    budget.spend(10 * Ticks{left.graph.edge_count()});
    std::variant<Decomposition, Conflict> rest =
        problem.is_plain() ? greedy_width(left.graph, budget) : first_decomposition(left, budget);
    // Bridges are made for subpaths as they were given, and may fail on reduced ones.
    if (auto* paths = std::get_if<Decomposition>(&rest);
        paths != nullptr && (left.subpaths.empty() || decomposes(left, *paths))) {
      std::ranges::move(*paths, std::back_inserter(kept));
      if (!problem.graph.is_exact()) thin_out(problem, kept, budget);
      return kept;
    }
    if (kept.empty()) break;
  }
  return {};
}

std::vector<std::uint32_t> paths_on_edges(const Decomposition& paths, EdgeId edge_count) {
  std::vector<std::uint32_t> users(edge_count);
  for (const WeightedPath& path : paths) {
    for (const EdgeId id : path.route) ++users[id];
  }
  return users;
}

void sort_by_trust(Decomposition& paths, EdgeId edge_count, Random& random) {
  const std::vector<std::uint32_t> users = paths_on_edges(paths, edge_count);
  std::vector<std::pair<float, std::size_t>> by_trust;
  const float spread = random.fraction() * tuning::most_neighbourhood_noise;
  for (std::size_t index = 0; index < paths.size(); ++index) {
    const Route& route = paths[index].route;
    const auto own_edges = std::ranges::count_if(route, [&](EdgeId id) { return users[id] == 1; });
    by_trust.emplace_back(static_cast<float>(own_edges) + (1 + spread) * random.fraction(), index);
  }
  std::ranges::sort(by_trust, std::greater<>());
  Decomposition ordered;
  for (const auto& [trust, index] : by_trust) ordered.push_back(std::move(paths[index]));
  paths = std::move(ordered);
}

void Neighbourhood::resolve_some(Decomposition& paths, Random& random, Budget& budget) {
  sort_by_trust(paths, problem_.graph.edge_count(), random);
  size_ = std::clamp(size_, 3.0F, std::max(3.0F, static_cast<float>(paths.size()) - 1));
  const auto first_taken =
      paths.end() - std::min(static_cast<std::ptrdiff_t>(size_), std::ssize(paths));
  const Decomposition taken(first_taken, paths.end());
  Decomposition kept(paths.begin(), first_taken);

  Bounds found = solve_briefly(left_by(problem_, kept, budget), &taken,
                               tuning::neighbourhood_ticks_per_edge, budget);
  budget.spend(100 * problem_.subpaths.size());
  assert(found.paths->size() <= taken.size());
  const bool solved = found.closed();
  if (!solved) size_ /= tuning::neighbourhood_growth;
  if (solved && found.paths->size() == taken.size()) size_ *= tuning::neighbourhood_growth;
  std::ranges::move(*found.paths, std::back_inserter(kept));
  paths = std::move(kept);
}

}  // namespace mfd
