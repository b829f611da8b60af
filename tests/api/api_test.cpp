#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>

#include "mfd/mfd.hpp"

namespace mfd::api {
namespace {

TEST(Api, KeepsTheCallersNodesAndEdges) {
  const Result result = decompose({{{90, 7, 5}, {90, 7, 3}, {7, 1ULL << 60U, 8}}, {}, {}});
  ASSERT_EQ(result.status, Status::optimal);
  ASSERT_EQ(result.paths.size(), 2U);
  EXPECT_EQ(result.lower_bound, 2U);
  EXPECT_EQ(result.paths[1].weight, 3);
  EXPECT_EQ(result.paths[1].nodes, (std::vector<Node>{90, 7, 1ULL << 60U}));
  EXPECT_EQ(result.paths[1].edges, (std::vector<std::size_t>{1, 2}));
}

TEST(Api, TakesCyclesNodeWeightsAndInnerEnds) {
  Graph graph;
  graph.edges = {{1, 2}, {2, 1}};
  graph.node_weights = {{1, 10}, {2, 5}};
  graph.starts = graph.ends = {1};
  EXPECT_EQ(decompose(graph).status, Status::invalid);
  graph.cycles = true;
  const Result result = decompose(graph);
  ASSERT_EQ(result.status, Status::optimal);
  ASSERT_EQ(result.paths.size(), 1U);
  EXPECT_EQ(result.paths[0].weight, 5);
  EXPECT_EQ(result.paths[0].nodes, (std::vector<Node>{1, 2, 1}));
  EXPECT_EQ(result.paths[0].edges, (std::vector<std::size_t>{0, 1}));
}

TEST(Api, AnIntervalMayStartAtTheMostFlowAndSetNoLimit) {
  const auto status_with = [](Edge first, bool most_flow_is_a_limit) {
    Graph graph;
    graph.edges = {first, {1, 2, most_flow}, {1, 3, 3, 4}};
    graph.most_flow_is_a_limit = most_flow_is_a_limit;
    return decompose(graph).status;
  };
  EXPECT_EQ(status_with({0, 1, most_flow, most_flow}, false), Status::optimal);
  EXPECT_EQ(status_with({0, 1, 3, most_flow}, false), Status::optimal);
  EXPECT_EQ(status_with({0, 1, most_flow}, false), Status::infeasible);
  EXPECT_EQ(status_with({0, 1, most_flow, unlimited}, true), Status::optimal);
  EXPECT_EQ(status_with({0, 1, 3, most_flow}, true), Status::infeasible);
  EXPECT_EQ(status_with({0, 1, unlimited}, false), Status::invalid);
}

TEST(Api, ReportsWhatItCannotSolve) {
  EXPECT_EQ(decompose({}).status, Status::optimal);
  EXPECT_EQ(decompose({{{0, 1, 2, 3}, {1, 2, 5, 6}}, {}, {}}).status, Status::infeasible);
  EXPECT_EQ(decompose({{{0, 1, 2}}, {{0, 1}}, {1}}).status, Status::unsolved);
  for (const Graph& graph : std::vector<Graph>{{{{0, 1, 2}, {1, 2, 3}}, {}, {}},
                                               {{{0, 1, -1}}, {}, {}},
                                               {{{0, 0, 1}}, {}, {}},
                                               {{{0, 1, 1}}, {{0, 9}}, {}},
                                               {{{0, 1, 1}}, {}, {0}}}) {
    const Result result = decompose(graph);
    EXPECT_EQ(result.status, Status::invalid);
    EXPECT_NE(result.reason, "");
  }
}

TEST(Api, GivesSafePaths) {
  Graph graph;
  graph.edges = {{0, 2, 7}, {1, 2, 5}, {2, 3, 7}, {2, 4, 5}};
  using Lists = std::vector<std::vector<Node>>;
  SafePaths safe = safe_paths(graph);
  std::ranges::sort(safe.paths);
  EXPECT_EQ(safe.paths, (Lists{{0, 2, 3}, {1, 2}, {2, 4}}));
  EXPECT_TRUE(safe.is_complete);
  safe = safe_paths(graph, Safety::every_minimum);
  std::ranges::sort(safe.paths);
  EXPECT_EQ(safe.paths, (Lists{{0, 2, 3}, {1, 2, 4}}));
  EXPECT_EQ(safe.is_unique, true);
  graph.edges.pop_back();
  EXPECT_EQ(safe_paths(graph).status, Status::invalid);
}

TEST(Api, StopsWhenCancelledOrAtEnoughPaths) {
  Graph hard;
  for (Node node = 0; node < 40; ++node) {
    const auto part = static_cast<std::int64_t>(1 + node * node * node * 7919 % 899'999);
    hard.edges.insert(hard.edges.end(), {{node, node + 1, part}, {node, node + 1, 900'000 - part}});
  }
  std::atomic<int> asked = 0;
  const Result cancelled = decompose(hard, {1e6, 2, {}, [&] { return ++asked == 50; }});
  EXPECT_EQ(cancelled.status, Status::feasible);
  EXPECT_EQ(cancelled.reason, "the call was cancelled");
  EXPECT_LE(decompose(hard, {1e6, 1, 41}).paths.size(), 41U);
  EXPECT_GT(decompose(hard, {1e6, 1, 2}).lower_bound, 2U);
}

TEST(Api, FitsByReads) {
  Graph graph;
  graph.edges = {{0, 2, 47}, {1, 2, 46}, {2, 3, 47}, {2, 4, 46}};
  graph.reads = {{45, {0, 2, 4}}, {44, {1}, {3}}, {2, {0, 2, 3}}};
  const FitResult result = fit(graph);
  ASSERT_EQ(result.paths.size(), 2U);
  for (const Path& path : result.paths) EXPECT_EQ(path.nodes.front() + path.nodes.back(), 4U);
  EXPECT_EQ(result.unexplained_reads, 2);
  EXPECT_EQ(decompose(graph).paths.front().nodes, (std::vector<Node>{0, 2, 3}));
  for (const Reads& wrong : {Reads{-1, {0}}, Reads{1, {}}, Reads{1, {0}, {9}}}) {
    graph.reads = {wrong};
    EXPECT_EQ(fit(graph).status, FitStatus::invalid);
  }
}

TEST(Api, FitsMeasuredWeights) {
  Graph graph;
  graph.edges = {{0, 1, 98}, {0, 2, 31},  {1, 3, 104}, {2, 3, 28},
                 {3, 4, 30}, {3, 5, 101}, {1, 2, 1}};
  FitResult result = fit(graph);
  ASSERT_EQ(result.status, FitStatus::fitted);
  ASSERT_EQ(result.paths.size(), 2U);
  EXPECT_EQ(result.paths[0].nodes, (std::vector<Node>{0, 1, 3, 5}));
  EXPECT_EQ(result.paths[1].edges, (std::vector<std::size_t>{1, 3, 4}));
  EXPECT_EQ(result.dispersion, 1);

  FitOptions options;
  options.model = Model::absolute;
  options.most_paths = 2;
  result = fit(graph, options);
  EXPECT_EQ(result.status, FitStatus::optimal);
  EXPECT_EQ(result.error, 6 + 3 + 1);
  EXPECT_EQ(result.error_bound, result.error);

  options.model = Model::path_error;
  EXPECT_EQ(fit(graph, options).status, FitStatus::infeasible);
  options.most_paths = 3;
  EXPECT_EQ(fit(graph, options).slacks.size(), 3U);
  options.spread = -1;
  EXPECT_EQ(fit(graph, options).status, FitStatus::invalid);
  EXPECT_TRUE(fit({}).paths.empty());
}

}  // namespace
}  // namespace mfd::api
