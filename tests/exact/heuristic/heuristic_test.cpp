#include <gtest/gtest.h>

#include "mfd/core/graph/verify.hpp"
#include "mfd/exact/heuristic/first_decomposition.hpp"
#include "mfd/exact/heuristic/greedy_width.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

TEST(GreedyWidth, TakesTheWidestPathEachTime) {
  for_random_graphs(exact_shape, 300, [](Case& next) {
    Budget budget;
    const Decomposition paths = greedy_width(next.problem().graph, budget);
    EXPECT_EQ(find_fault(next.record->instance.input, paths), std::nullopt);
    for (const WeightedPath& path : paths) {
      Flow widest = 0;
      for (const Route& route : oracle::all_routes(next.graph)) {
        Flow width = max_flow;
        for (const EdgeId id : route) width = std::min(width, next.graph.edges[id].high);
        widest = std::max(widest, width);
      }
      EXPECT_EQ(path.weight, widest);
      for (const EdgeId id : path.route) next.graph.edges[id].high -= path.weight;
    }
  });
}

TEST(GreedyWidth, StillDecomposesWhenTimeIsUp) {
  for_random_graphs(exact_shape, 100, [](Case& next) {
    Budget budget;
    budget.set_time_limit(0);
    budget.look_at_clock();
    EXPECT_EQ(find_fault(next.record->instance.input, greedy_width(next.problem().graph, budget)),
              std::nullopt);
  });
}

TEST(FirstDecomposition, ExistsExactlyWhenAnyDoes) {
  int infeasible = 0;
  const auto check = [&](Case& next, std::optional<std::size_t> minimum) {
    Budget budget;
    const auto first = first_decomposition(next.problem(), budget);
    ASSERT_EQ(first.index() == 0, minimum.has_value());
    EXPECT_EQ(find_conflict(next.problem(), budget).has_value(), !minimum);
    infeasible += minimum ? 0 : 1;
    EXPECT_EQ(minimum ? find_fault(next.record->instance.input, std::get<Decomposition>(first))
                      : std::nullopt,
              std::nullopt);
  };
  for_all_variants(400, check);
  // With so little flow, feasibility turns on how the subpaths are chained.
  for_random_graphs({.nodes = 9, .paths = 4, .heaviest = 1, .subpaths = 6, .odd = false}, 1500,
                    [&](Case& next) { check(next, oracle::minimum(next.graph)); });
  EXPECT_GT(infeasible, 100);
}

}  // namespace
}  // namespace mfd::test
