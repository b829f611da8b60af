#include <gtest/gtest.h>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/feasible_flow.hpp"
#include "mfd/core/graph/paths.hpp"
#include "mfd/core/graph/verify.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

TEST(Decimal, WritesUnitsWithoutTrailingZeros) {
  EXPECT_EQ(decimal_text(0, 3), "0");
  EXPECT_EQ(decimal_text(5, 3), "0.005");
  EXPECT_EQ(decimal_text(1250, 3), "1.25");
  EXPECT_EQ(decimal_text(7000, 3), "7");
  EXPECT_EQ(decimal_text(FlowSum{max_flow} * 10'000'000), "10000000000000000000000");
}

TEST(InputGraph, NamesTheNodesOfACycleAndNoOthers) {
  EXPECT_EQ(read_record("s a 1\na b 2\nb c 2\nc a 1\nc t 1\n")->reason().substr(0, 32),
            "line 4: cycle a -> b -> c -> a; ");
  EXPECT_NE(read_record("a a 1\n")->reason().find("cycle a -> a;"), std::string::npos);
}

TEST(InputGraph, SumsPast64BitsDoNotWrapAround) {
  // 2^64 flows in and nothing out, which 64-bit sums would call conserved.
  std::string text = "hub t 0\ns hub 744073709551616\n";
  for (int edge = 0; edge < 18446; ++edge) text += "s hub 1000000000000000\n";
  EXPECT_NE(read_record(text)->reason().find("node hub: 18446744073709551616 in, 0 out"),
            std::string::npos);
}

TEST(Verify, NamesEachKindOfFault) {
  const auto record = read_record("s a 5\na t 3\na b 2\nb t 2\nsubpaths\ns a b\n");
  InputGraph& graph = record->instance.input;
  EXPECT_EQ(find_fault(graph, {{3, {0, 1}}, {2, {0, 2, 3}}}), std::nullopt);
  EXPECT_EQ(find_fault(graph, {{0, {0, 1}}}), "path 1 has a weight that is not positive");
  EXPECT_EQ(find_fault(graph, {{3, {0, 1}}, {2, {0, 3}}}), "path 2 breaks off at node a");
  EXPECT_EQ(find_fault(graph, {{3, {1}}}), "path 1 starts at a, which is not a source");
  EXPECT_EQ(find_fault(graph, {{3, {0, 2}}}), "path 1 ends at b, which is not a sink");
  EXPECT_EQ(find_fault(graph, {{4, {0, 1}}, {1, {0, 2, 3}}}),
            "the paths sum to 4 on edge a -> t, not 3");
  graph.edges = {{0, 1, 3, 5}, {1, 2, 3, 3}, {1, 3, 0, 2}, {3, 2, 0, 2}};
  EXPECT_EQ(find_fault(graph, {{3, {0, 1}}}), "subpath s -> a -> b is in no path");
  EXPECT_EQ(find_fault(graph, {{2, {0, 1}}}), "the paths sum to 2 on edge s -> a, not 3..5");
  graph.weights = {1, 2};
  EXPECT_EQ(find_fault(graph, {{3, {0, 1}}}),
            "path 1 has weight 3, which is not an allowed weight");
}

TEST(FeasibleFlow, IsFoundOrRuledOutByACut) {
  int conflicts = 0;
  for_random_graphs(interval_shape, 600, [&](Case& next) {
    const FlowGraph& graph = next.problem().graph;
    Budget budget;
    const auto found = find_feasible_flow(graph, budget);
    ASSERT_EQ(found.index() == 0, oracle::minimum(next.graph).has_value());
    const auto* conflict = std::get_if<Conflict>(&found);
    if (conflict == nullptr) return;
    ++conflicts;
    Flow unmet = 0;
    for (const EdgeId id : conflict->demanding) unmet += graph.edge(id).low;
    for (const EdgeId id : conflict->limiting) unmet -= graph.edge(id).high;
    EXPECT_GT(unmet, 0);
  });
  EXPECT_GT(conflicts, 20);
}

TEST(AllowedEdges, HoldExactlyTheRoutesThatContainTheSubpath) {
  for_random_graphs(subpath_shape, 300, [](Case& next) {
    for (const Subpath& subpath : next.problem().subpaths) {
      const Flags allowed = edges_allowed_by(next.problem().graph, subpath);
      for (const Route& route : oracle::all_routes(next.graph)) {
        const bool keeps_to_them =
            std::all_of(route.begin(), route.end(), [&](EdgeId id) { return allowed[id] != 0; });
        const auto is_met = [&](const EdgeSet& set) {
          return std::find_first_of(route.begin(), route.end(), set.begin(), set.end()) !=
                 route.end();
        };
        EXPECT_EQ(keeps_to_them, std::all_of(subpath.begin(), subpath.end(), is_met));
      }
    }
  });
}

}  // namespace
}  // namespace mfd::test
