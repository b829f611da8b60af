#include <gtest/gtest.h>

#include <set>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/reduce/joins.hpp"
#include "mfd/exact/reduce/parts.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

TEST(YToV, MatchesRoutesOneToOne) {
  for_feasible_variants(200, [](Case& next, std::size_t) {
    const Reduction reduction(next.problem());
    std::multiset<Route> expanded;
    for (const Route& route : oracle::all_routes(oracle_form(reduction.reduced().graph))) {
      const Route whole = reduction.expand(route);
      EXPECT_EQ(reduction.project({{1, whole}}).front().route, route);
      expanded.insert(whole);
    }
    const std::vector<Route> original = oracle::all_routes(next.graph);
    EXPECT_EQ(expanded, std::multiset<Route>(original.begin(), original.end()));
  });
}

TEST(YToV, ReachesAFixedPoint) {
  for_feasible_variants(200, [](Case& next, std::size_t) {
    const Reduction once(next.problem());
    const FlowGraph& graph = once.reduced().graph;
    EXPECT_EQ(Reduction(once.reduced()).reduced().graph.edge_count(), graph.edge_count());
    for (NodeId node = 1; node < graph.sink() && !next.graph.intervals; ++node) {
      EXPECT_GE(std::min(graph.in(node).size(), graph.out(node).size()), 2U);
    }
  });
}

TEST(YToV, KeepsTheMinimumAndPartsAddUpToIt) {
  for_feasible_variants(300, [](Case& next, std::size_t minimum) {
    if (!next.graph.subpaths.empty()) return;
    const Reduction reduction(next.problem());
    EXPECT_EQ(oracle::minimum(oracle_form(reduction.reduced().graph)), minimum);
    const Partition partition = split_into_parts(reduction.reduced());
    std::size_t sum = partition.direct.size();
    for (const Part& part : partition.parts)
      sum += oracle::minimum(oracle_form(part.problem.graph)).value();
    EXPECT_EQ(sum, minimum);
  });
}

TEST(Joins, KeepTheMinimum) {
  int joined = 0;
  for (const int heaviest : {2, 5}) {
    for_random_graphs({.paths = 6, .heaviest = heaviest}, 300, [&](Case& next) {
      const Reduction reduction(next.problem());
      const std::optional<FlowGraph> graph = join_equal_edges(reduction.reduced().graph);
      if (!graph) return;
      ++joined;
      EXPECT_EQ(oracle::minimum(oracle_form(*graph)), oracle::minimum(next.graph));
    });
  }
  EXPECT_GT(joined, 200);
}

TEST(YToV, MergesAChainByIntersectingItsIntervals) {
  const auto record = read_record("a b 2 9\nb c 4 12\nc d 0 7\n");
  const Reduction reduction(record->instance.problem);
  ASSERT_EQ(reduction.reduced().graph.edge_count(), 1U);
  EXPECT_EQ(reduction.reduced().graph.edge(0).low, 4);
  EXPECT_EQ(reduction.reduced().graph.edge(0).high, 7);
}

TEST(YToV, DropsDuplicateNestedAndTrivialSubpaths) {
  const auto record = read_record(
      "0 a 2\n0 b 2\na 1 2\nb 1 2\n1 c 2\n1 d 2\nc 2 2\nd 2 2\n2 e 2\n2 f 2\ne 3 2\nf 3 2\n"
      "subpaths\na 1 c 2 e\na 1 c 2 e\n0 a 1 c 2 e 3\na 1 c\nc 2 e\n1 d 2\nb 1 d\n");
  EXPECT_EQ(Reduction(record->instance.problem).reduced().subpaths.size(), 2U);
}

}  // namespace
}  // namespace mfd::test
