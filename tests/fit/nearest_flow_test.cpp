#include "mfd/fit/nearest_flow.hpp"

#include <gtest/gtest.h>

#include "mfd/graph/make_problem.hpp"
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
    least = std::min(least, std::abs(flow - edge.low) + least_change(graph, id + 1, surplus));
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

}  // namespace
}  // namespace mfd::test
