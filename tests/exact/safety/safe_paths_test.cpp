#include "mfd/exact/safety/safe_paths.hpp"

#include <gtest/gtest.h>

#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

std::vector<Route> safe_paths_of(Case& next) {
  Budget budget;
  return maximal_safe_paths(
      next.problem().graph,
      any_decomposition(next.record->instance, next.record->answer, budget).value(), budget);
}

std::vector<Route> maximal_among(const std::vector<Route>& routes) {
  std::vector<Route> maximal;
  for (const Route& route : routes) {
    const auto outgrows = [&](const Route& other) {
      return other != route && oracle::contains(other, route);
    };
    if (std::none_of(routes.begin(), routes.end(), outgrows)) maximal.push_back(route);
  }
  return maximal;
}

TEST(SafePaths, AreTheMaximalRoutesThatNoDecompositionAvoids) {
  for_random_graphs({.paths = 4, .heaviest = 4}, 150, [](Case& next) {
    std::vector<Route> safe = oracle::all_parts(next.graph);
    std::erase_if(safe, [&](const Route& route) { return !oracle::is_safe(next.graph, route); });
    EXPECT_EQ(safe_paths_of(next), maximal_among(safe));
  });
}

TEST(SafePaths, WithIntervalsAreSafeAndMaximalInExcess) {
  for_random_graphs(interval_shape, 300, [](Case& next) {
    if (!oracle::minimum(next.graph)) return;
    const std::vector<oracle::Edge>& edges = next.graph.edges;
    std::vector<Route> positive = oracle::all_parts(next.graph);
    std::erase_if(positive, [&](const Route& route) {
      Flow excess = edges[route.front()].low;
      for (std::size_t step = 1; step < route.size(); ++step) {
        for (EdgeId id = 0; id < edges.size(); ++id)
          excess -=
              id != route[step] && edges[id].tail == edges[route[step]].tail ? edges[id].high : 0;
      }
      return excess <= 0;
    });
    const std::vector<Route> found = safe_paths_of(next);
    EXPECT_EQ(found, maximal_among(positive));
    for (const Route& route : found) EXPECT_TRUE(oracle::is_safe(next.graph, route));
  });
}

}  // namespace
}  // namespace mfd::test
