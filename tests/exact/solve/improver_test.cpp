#include "mfd/exact/solve/improver.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/heuristic/first_decomposition.hpp"
#include "mfd/exact/heuristic/thinning.hpp"
#include "mfd/exact/search/thread_team.hpp"
#include "mfd/exact/solve/guess.hpp"
#include "mfd/exact/solve/split_problem.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

TEST(Neighbourhood, KeepsADecompositionAndOftenShrinksIt) {
  int shrunk = 0;
  for_feasible_variants(200, [&](Case& next, std::size_t) {
    Budget budget;
    Decomposition paths =
        any_decomposition(next.record->instance, next.record->answer, budget).value();
    const Reduction reduction(next.problem());
    paths = reduction.project(paths);
    Neighbourhood neighbourhood(reduction.reduced());
    Random random;
    for (int move = 0; move < 4; ++move) {
      const std::size_t before = paths.size();
      neighbourhood.resolve_some(paths, random, budget);
      ASSERT_TRUE(decomposes(reduction.reduced(), paths));
      ASSERT_LE(paths.size(), before);
      shrunk += paths.size() < before ? 1 : 0;
    }
  });
  EXPECT_GT(shrunk, 20);
}

TEST(Completion, GivesADecompositionOrNothingOnReducedSubpaths) {
  int completed = 0;
  for_feasible_variants(400, [&](Case& next, std::size_t) {
    Budget budget;
    const Reduction reduction(next.problem());
    Problem problem = reduction.reduced();
    // A step that follows from the one before, as contracting a cycle leaves them.
    for (Subpath& subpath : problem.subpaths) {
      const auto ways_in = problem.graph.in(problem.graph.edge(subpath.back().front()).head);
      if (subpath.back().size() == 1) subpath.emplace_back(ways_in.begin(), ways_in.end());
    }
    const std::optional<Decomposition> paths = complete(problem, {}, budget);
    ASSERT_TRUE(!paths || decomposes(problem, *paths));
    completed += paths && !problem.subpaths.empty() ? 1 : 0;
  });
  EXPECT_GT(completed, 20);
}

TEST(Improver, SavesAFifthOfGreedyWidthsPathsOnOverlappingOnes) {
  std::size_t greedy = 0;
  std::size_t improved = 0;

  for_random_graphs({.nodes = 30, .paths = 14, .heaviest = 3000, .odd = false}, 8, [&](Case& next) {
    Budget budget;
    SplitProblem split(next.problem(), true, false);
    split.run_greedy(budget);
    split.run_bounds(budget);
    greedy += split.path_count();
    Improver(split.problem(0), split.bounds(0)).advance(5'000'000, budget);
    EXPECT_TRUE(decomposes(split.problem(0), split.bounds(0).paths.value()));
    improved += split.path_count();
  });
  EXPECT_LT(5 * improved, 4 * greedy);
}

TEST(Improver, KeepsADecompositionOfEveryVariant) {
  for_feasible_variants(60, [&](Case& next, std::size_t minimum) {
    Budget budget;
    const Reduction reduction(next.problem());
    if (minimum == 0) return;
    // With a bound that is too low, it goes through every kind of round.
    Bounds bounds{
        reduction.project(
            any_decomposition(next.record->instance, next.record->answer, budget).value()),
        std::max<std::size_t>(1, minimum - 1)};
    Improver(reduction.reduced(), bounds).advance(1'000'000, budget);
    ASSERT_TRUE(decomposes(reduction.reduced(), bounds.paths.value()));
    EXPECT_LE(bounds.paths.value().size(), minimum + 1);
  });
}

TEST(Improver, IsTheSameWithAnyNumberOfThreads) {
  for_random_graphs({.nodes = 30, .paths = 24, .heaviest = 3000, .odd = false}, 2, [&](Case& next) {
    std::set<std::pair<Ticks, std::vector<Route>>> outcomes;
    for (const int threads : {1, 3}) {
      ThreadTeam::arena_for(threads).execute([&] {
        const ThreadTeam team(threads);
        Budget budget;
        SplitProblem split(next.problem(), true, false);
        split.run_greedy(budget);
        Improver improver(split.problem(0), split.bounds(0));
        for (int turn = 0; turn < 4; ++turn) improver.advance(3'000'000, budget);
        std::vector<Route> routes;
        for (const WeightedPath& path : split.bounds(0).paths.value()) routes.push_back(path.route);
        outcomes.emplace(budget.ticks(), routes);
      });
    }
    EXPECT_EQ(outcomes.size(), 1U);
  });
}

Decomposition sweep_once(const FlowGraph& graph, const std::vector<Flow>& weights, Random random) {
  Budget budget;
  for (Sweep sweep(graph, weights, random);;) {
    if (std::optional<Decomposition> paths = sweep.step(budget)) return *paths;
  }
}

TEST(Sweep, DecomposesWhateverWeightsItStartsWith) {
  Random random;
  for (const Shape& shape : {exact_shape, Shape{.nodes = 90, .paths = 6, .heaviest = 40}}) {
    for_random_graphs(shape, 100, [&](Case& next) {
      const Reduction reduction(next.problem(), random.below(2) == 0);
      std::vector<Flow> weights(random.below(5));
      for (Flow& weight : weights) weight = static_cast<Flow>(1 + random.below(12));
      EXPECT_TRUE(decomposes(reduction.reduced(), sweep_once(reduction.reduced().graph, weights,
                                                             Random(random.next()))));
    });
  }
}

TEST(Sweep, FindsTheStrainsOfALongGenome) {
  const std::vector<Flow> strains{37, 91, 140, 233, 412, 659, 1021, 1777};
  const Flow total = std::accumulate(strains.begin(), strains.end(), Flow{0});
  Random random;
  std::vector<Edge> edges;
  constexpr NodeId sites = 400;
  for (NodeId site = 0; site < sites; ++site) {
    std::set<Flow> mutants;
    for (std::size_t draw = 1 + random.below(3); draw > 0; --draw)
      mutants.insert(strains[random.below(strains.size())]);
    const Flow flow = std::accumulate(mutants.begin(), mutants.end(), Flow{0});
    edges.insert(edges.end(),
                 {{site, site + 1, flow, flow}, {site, site + 1, total - flow, total - flow}});
  }
  const Problem genome{FlowGraph(sites + 1, edges), {}};
  const Decomposition paths = sweep_once(genome.graph, recurring_weights(genome.graph, 16), random);
  EXPECT_TRUE(decomposes(genome, paths));
  EXPECT_EQ(paths.size(), strains.size());
}

TEST(Improver, FindsTheStrainsOfALongGenomeWithReads) {
  const std::vector<Flow> strains{7, 13, 16, 29, 38, 54, 97};
  const Flow total = std::accumulate(strains.begin(), strains.end(), Flow{0});
  Random random;
  std::vector<Edge> edges;
  std::vector<Route> routes(strains.size());
  constexpr NodeId sites = 150;
  for (NodeId site = 0; site < sites; ++site) {
    const std::set mutants{random.below(strains.size()), random.below(strains.size())};
    Flow flow = 0;
    for (std::size_t strain = 0; strain < strains.size(); ++strain) {
      flow += mutants.contains(strain) ? strains[strain] : 0;
      routes[strain].push_back(2 * site + (mutants.contains(strain) ? 0 : 1));
    }
    edges.insert(edges.end(),
                 {{site, site + 1, flow, flow}, {site, site + 1, total - flow, total - flow}});
  }
  Problem genome{FlowGraph(sites + 1, edges), {}};
  for (const Route& route : routes) {
    for (auto read = route.begin(); read != route.end(); read += 30)
      genome.subpaths.push_back(as_subpath({read, read + 30}));
  }
  Budget budget;
  Bounds bounds{std::get<Decomposition>(first_decomposition(genome, budget)), strains.size()};
  ASSERT_GT(bounds.paths.value().size(), 2 * strains.size());
  Improver improver(genome, bounds);
  for (int turn = 0; turn < 40 && !bounds.closed(); ++turn) improver.advance(5'000'000, budget);
  EXPECT_TRUE(decomposes(genome, bounds.paths.value()));
  EXPECT_EQ(bounds.paths.value().size(), strains.size());
}

TEST(Guess, DecomposesAndFindsPathsThatHaveEdgesToThemselves) {
  int found = 0;
  for_random_graphs({.nodes = 120, .paths = 12, .heaviest = 10'000}, 40, [&](Case& next) {
    Budget budget;
    const Reduction reduction(next.problem());
    const std::optional<Decomposition> paths = guess_by_joins(reduction.reduced().graph, budget);
    if (!paths) return;
    EXPECT_TRUE(decomposes(reduction.reduced(), *paths));
    found += paths->size() <= 12 ? 1 : 0;
  });
  EXPECT_GT(found, 30);
}

TEST(Thinning, KeepsADecompositionAndOftenShrinksIt) {
  int shrunk = 0;
  for_feasible_variants(200, [&](Case& next, std::size_t) {
    Budget budget;
    Decomposition paths = std::get<Decomposition>(first_decomposition(next.problem(), budget));
    const std::size_t before = paths.size();
    thin_out(next.problem(), paths, budget);
    ASSERT_TRUE(decomposes(next.problem(), paths));
    shrunk += paths.size() < before ? 1 : 0;
  });
  EXPECT_GT(shrunk, 20);
}

}  // namespace
}  // namespace mfd::test
