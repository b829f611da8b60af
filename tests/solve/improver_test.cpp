#include "mfd/solve/improver.hpp"

#include <gtest/gtest.h>

#include "mfd/graph/paths.hpp"
#include "mfd/solve/split_problem.hpp"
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

}  // namespace
}  // namespace mfd::test
