#include "mfd/cli/filter/given_work.hpp"

#include <gtest/gtest.h>

#include "mfd/exact/bound/independent_paths.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

std::vector<Route> some_parts_of(const oracle::Graph& graph, std::size_t count,
                                 std::mt19937& random) {
  std::vector<Route> some;
  std::ranges::sample(oracle::all_parts(graph), std::back_inserter(some), count, random);
  return some;
}

TEST(GivenWork, OnlySafeRoutesPassForSafe) {
  std::mt19937 random(1);
  for (const Shape& shape : {Shape{.paths = 4, .heaviest = 4}, interval_shape}) {
    for_random_graphs(shape, 100, [&](Case& next) {
      for (const Route& route : some_parts_of(next.graph, 8, random)) {
        const bool passes = find_unsafe(next.problem().graph, {route}) == nullptr;
        if (passes || !shape.intervals) {
          EXPECT_EQ(passes, oracle::is_safe(next.graph, route));
        }
      }
    });
  }
}

TEST(GivenWork, RoutesAreDependentIfOneRouteHasTwo) {
  std::mt19937 random(1);
  for_random_graphs(exact_shape, 600, [&](Case& next) {
    const std::vector<Route> routes = some_parts_of(next.graph, 3, random);
    EXPECT_EQ(
        find_dependent(next.problem().graph, routes).has_value(),
        oracle::heaviest_independent(
            next.graph, routes, std::vector<std::int64_t>(routes.size(), 1)) < std::ssize(routes));
  });
}

TEST(GivenWork, AnyReductionAndAnyIndependentPathsKeepTheMinimum) {
  std::mt19937 random(1);
  for_feasible_variants(40, [&](Case& next, std::size_t minimum) {
    Problem& problem = next.record->instance.problem;
    for (EdgeId id = 0; id < problem.graph.edge_count(); ++id)
      problem.contractible.push_back(random() % 4 > 0 ? 1 : 0);
    std::vector<Route> chosen;
    for (const Route& route : some_parts_of(next.graph, 12, random)) {
      chosen.push_back(route);
      if (find_unsafe(problem.graph, chosen) != nullptr || find_dependent(problem.graph, chosen))
        chosen.pop_back();
    }
    for (const Engine engine : {Engine::search, Engine::cbc}) {
      Answer answer;
      Budget budget;
      solve(next.record->instance, {engine, {}, {}, {}, chosen}, answer, budget);
      EXPECT_TRUE(answer.closed()) << answer.reason;
      EXPECT_EQ(answer.lower, minimum);
    }
  });
}

}  // namespace
}  // namespace mfd::test
