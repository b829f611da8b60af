#include <gtest/gtest.h>

#include <numeric>

#include "mfd/exact/bound/anchors.hpp"
#include "mfd/exact/bound/antichain.hpp"
#include "mfd/exact/bound/balanced_groups.hpp"
#include "mfd/exact/bound/coin_change.hpp"
#include "mfd/exact/bound/cut_pairs.hpp"
#include "mfd/exact/bound/funnels.hpp"
#include "mfd/exact/bound/independent_paths.hpp"
#include "mfd/exact/bound/lower_bound.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

std::vector<Flow> lengths_of(const std::vector<Route>& routes) {
  std::vector<Flow> lengths(routes.size());
  std::transform(routes.begin(), routes.end(), lengths.begin(),
                 [](const Route& route) { return std::ssize(route); });
  return lengths;
}

Flow sum_of(const std::vector<Flow>& values) {
  return std::accumulate(values.begin(), values.end(), Flow{0});
}

Flow most_independent(const Case& next, const std::vector<Route>& routes) {
  return oracle::heaviest_independent(next.graph, routes, std::vector<Flow>(routes.size(), 1));
}

/// The most groups of sum 0, by trying every group for the first value.
std::size_t most_groups(const std::vector<Flow>& values) {
  std::size_t best = 0;
  for (unsigned group = 1; group < 1U << values.size(); group += 2) {
    std::vector<Flow> rest;
    for (std::size_t at = 0; at < values.size(); ++at) {
      if ((group >> at & 1U) == 0) rest.push_back(values[at]);
    }
    if (sum_of(rest) == 0) best = std::max(best, 1 + most_groups(rest));
  }
  return best;
}

std::size_t bound_of(const std::string& text) {
  const auto record = read_record(text);
  Budget budget;
  return lower_bound(Reduction(record->instance.problem).reduced(), budget);
}

TEST(Antichain, IsTheHeaviest) {
  for_random_graphs(exact_shape, 300, [](Case& next) {
    std::vector<Route> edges;
    std::vector<Flow> weights;
    for (EdgeId id = 0; id < next.graph.edges.size(); ++id) {
      edges.push_back({id});
      weights.push_back(next.graph.edges[id].low * 7 % 5);
    }
    Budget budget;
    const Antichain found = heaviest_antichain(next.problem().graph, weights, budget);
    EXPECT_EQ(found.weight, oracle::heaviest_independent(next.graph, edges, weights));
    std::vector<Route> chosen;
    for (const EdgeId id : found.edges) chosen.push_back({id});
    EXPECT_EQ(most_independent(next, chosen), std::ssize(chosen));
  });
}

TEST(IndependentPaths, AreIndependentAndTheLongestAreLongest) {
  for_feasible_variants(150, [](Case& next, std::size_t minimum) {
    Budget budget;
    const FlowGraph& graph = next.problem().graph;
    const auto safe = maximal_safe_paths(
        graph, any_decomposition(next.record->instance, next.record->answer, budget).value(),
        budget);
    const auto longest = longest_independent_paths(graph, safe, budget);
    for (const auto& chosen : {antichain_safe_paths(graph, safe, budget), longest})
      EXPECT_EQ(most_independent(next, chosen), std::ssize(chosen));
    EXPECT_EQ(sum_of(lengths_of(longest)),
              oracle::heaviest_independent(next.graph, safe, lengths_of(safe)));
    const std::size_t count = count_independent_paths(graph, safe, budget);
    EXPECT_EQ(static_cast<Flow>(count), most_independent(next, safe));
    EXPECT_LE(count, minimum);
  });
}

TEST(BalancedGroups, AreExactWithinTheLimitAndSoundPastIt) {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    std::mt19937 random(seed);
    std::vector<Flow> from(1 + random() % 5);
    std::vector<Flow> to(1 + random() % 5);
    for (int link = 0; link < 7; ++link) {
      const auto weight = static_cast<Flow>(1 + random() % 9);
      from[random() % from.size()] += weight;
      to[random() % to.size()] += weight;
    }
    std::erase(from, 0);
    std::erase(to, 0);
    std::vector<Flow> values = from;
    for (const Flow flow : to) values.push_back(-flow);
    Budget budget;
    const std::size_t exact = values.size() - most_groups(values);
    ASSERT_EQ(paths_between(from, to, 16, 0, budget), exact) << seed;
    ASSERT_LE(paths_between(from, to, 0, 0, budget), exact) << seed;
    ASSERT_EQ(paths_between(from, to, 16, seed % 8, budget), std::max<std::size_t>(exact, seed % 8))
        << seed;
  }
}

TEST(LowerBound, LiesBetweenTheWidthAndTheMinimum) {
  for_feasible_variants(400, [](Case& next, std::size_t minimum) {
    Budget budget;
    const Reduction reduction(next.problem());
    const std::size_t bound = lower_bound(reduction.reduced(), budget);
    EXPECT_LE(bound, minimum);
    EXPECT_GE(bound, edge_anchors(reduction.reduced().graph, budget).size());
  });
}

TEST(CutPairs, NeverPassTheMinimumAndOftenPassTheDemands) {
  int stronger = 0;
  for_random_graphs({.nodes = 7, .paths = 5, .heaviest = 9, .odd = false}, 1500, [&](Case& next) {
    Budget budget;
    const Reduction reduction(next.problem());
    const FlowGraph& graph = reduction.reduced().graph;
    const std::size_t bound = CutPairs(graph, budget).advance(0, 1'000'000, budget);
    EXPECT_LE(bound, oracle::minimum(next.graph));
    stronger += bound > demand_bound(graph, budget) ? 1 : 0;
  });
  EXPECT_GT(stronger, 5);
}

TEST(Funnels, LeaveAMinimumThatIsNoLarger) {
  for (const bool reversed : {false, true}) {
    for_random_graphs({.nodes = 5, .paths = 4, .heaviest = 3, .odd = false}, 40, [&](Case& next) {
      // The sink becomes a funnel: ten edges in, and two on to a new sink.
      std::vector<oracle::Edge>& edges = next.graph.edges;
      Flow total = 0;
      for (int extra = 0; extra < 10; ++extra) edges.push_back({0, 4, 1, 1});
      for (const oracle::Edge& edge : edges) total += edge.head == 4 ? edge.low : 0;
      edges.insert(edges.end(), {{4, 5, 2, 2}, {4, 5, total - 2, total - 2}});
      for (oracle::Edge& edge : edges) {
        if (reversed) std::swap(edge.tail, edge.head);
      }
      const auto record = read_record(text_of(next.graph));
      const std::optional<FlowGraph> relaxed = drop_funnels(record->instance.problem.graph);
      ASSERT_TRUE(relaxed);
      EXPECT_EQ(relaxed->edge_count() + 2, edges.size());
      Budget budget;
      solve(record->instance, {Engine::search, {}, {}}, record->answer, budget);
      ASSERT_EQ(verify_answer(record->instance, record->answer), std::nullopt);
      EXPECT_EQ(oracle::minimum(oracle_form(*relaxed)), record->path_count());
    });
  }
}

TEST(CoinChange, IsTheMinimumOfEachEdgeAlone) {
  for (const std::vector<Flow>& weights : {std::vector<Flow>{1, 3, 4}, {4, 6}, {2, 7, 30}}) {
    for_random_graphs(interval_shape, 30, [&](Case& next) {
      Budget budget;
      const std::vector<Flow> fewest = fewest_coins(next.problem().graph, weights, budget);
      for (EdgeId id = 0; id < fewest.size(); ++id) {
        const oracle::Edge& edge = next.graph.edges[id];
        EXPECT_EQ(fewest[id], oracle::minimum({{edge}, {}, weights}).value_or(edge.high + 1));
      }
    });
  }
}

TEST(LowerBound, CountsWhatEdgesNodesAndSubpathsDemand) {
  // The edge of 10 can only be fed in pieces of at most 4, and the one of 3 needs a path too.
  EXPECT_GE(bound_of("s a 4\ns a 4\ns a 5\na b 10\na t 3\nb t 6\nb t 4\n"), 4U);
  EXPECT_EQ(bound_of("s v 7\ns v 5\nv t 4\nv t 8\n"), 3U);
  EXPECT_EQ(bound_of("a v 5\nb v 5\nv c 5\nv d 5\nsubpaths\na v c\na v d\nb v c\nb v d\n"), 4U);
}

}  // namespace
}  // namespace mfd::test
