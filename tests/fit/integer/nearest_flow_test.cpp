#include "mfd/fit/integer/nearest_flow.hpp"

#include <gtest/gtest.h>

#include "mfd/core/graph/make_problem.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

/// The least total change, by trying every flow on every edge from `id` on.
Flow least_change(const FlowGraph& graph, EdgeId id, std::vector<Flow>& surplus) {
  constexpr Flow impossible = 1000;
  if (id == graph.edge_count())
    return std::all_of(surplus.begin() + 1, surplus.end() - 1, std::logical_not<>()) ? 0
                                                                                     : impossible;
  const Edge& edge = graph.edge(id);
  Flow least = impossible;
  for (Flow flow = 0; flow <= 6; ++flow) {
    surplus[edge.head] += flow;
    surplus[edge.tail] -= flow;
    const Flow change = edge.is_unmeasured() ? 0 : std::abs(flow - edge.low);
    least = std::min(least, change + least_change(graph, id + 1, surplus));
    surplus[edge.head] -= flow;
    surplus[edge.tail] += flow;
  }
  return least;
}

TEST(NearestFlow, IsConservedAndChangesLeast) {
  std::mt19937 random(1);
  int checked = 0;
  for_random_graphs({.nodes = 5, .paths = 3}, 300, [&](Case& next) {
    InputGraph& input = next.record->instance.input;
    if (input.edges.size() > 6) return;
    for (Edge& edge : input.edges) edge.low = edge.high = static_cast<Flow>(random() % 4);
    const FlowGraph measured = make_problem(input).graph;
    Budget budget;
    const std::vector<Flow> flows = nearest_flow(measured, budget);
    Flow change = 0;
    for (EdgeId id = 0; id < flows.size(); ++id) {
      EXPECT_GE(flows[id], 0);
      change += std::abs(flows[id] - input.edges[id].low);
      input.edges[id].low = input.edges[id].high = flows[id];
    }
    EXPECT_NO_THROW(check_conservation(input, make_problem(input).graph));
    std::vector<Flow> surplus(measured.node_count());
    EXPECT_EQ(change, least_change(measured, 0, surplus));
    ++checked;
  });
  EXPECT_GT(checked, 100);
}

TEST(NearestFlow, TakesCyclesAndEdgesThatWereNotMeasured) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    const auto inner = [&] { return static_cast<NodeId>(1 + random() % 2); };
    std::vector<Edge> edges{{0, 1, 1, 1}, {2, 3, 2, 2}, {1, 2, 0, 0}};
    if (seed % 2 == 0) edges.back().high = max_flow;
    while (edges.size() < 5) {
      const auto flow = static_cast<Flow>(random() % 4);
      edges.push_back({inner(), inner(), flow % 3, flow == 3 ? max_flow : flow});
    }
    const FlowGraph measured(4, edges);
    Budget budget;
    const std::vector<Flow> flows = nearest_flow(measured, budget);
    std::vector<Flow> surplus(measured.node_count());
    Flow change = -least_change(measured, 0, surplus);
    for (EdgeId id = 0; id < edges.size(); ++id) {
      EXPECT_GE(flows[id], 0);
      change += edges[id].is_unmeasured() ? 0 : std::abs(flows[id] - edges[id].low);
      surplus[edges[id].head] += flows[id];
      surplus[edges[id].tail] -= flows[id];
    }
    EXPECT_EQ(change, 0) << seed;
    EXPECT_EQ(std::count(surplus.begin() + 1, surplus.end() - 1, 0), 2) << seed;
  }
}

}  // namespace
}  // namespace mfd::test
