#include "mfd/exact/bound/lower_bound.hpp"

#include <algorithm>

#include "mfd/exact/bound/anchors.hpp"
#include "mfd/exact/bound/antichain.hpp"
#include "mfd/exact/bound/balanced_groups.hpp"
#include "mfd/exact/bound/tuning.hpp"

namespace mfd {
namespace {

/// The paths through a node carry its in-edges over to its out-edges. Intervals give no such count.
Flow node_demand(const FlowGraph& graph, NodeId node, Budget& budget) {
  const auto is_exact = [&](EdgeId id) { return graph.edge(id).low == graph.edge(id).high; };
  if (!std::ranges::all_of(graph.incident(node), is_exact)) return 0;
  budget.spend(10 * graph.incident(node).size());
  return static_cast<Flow>(paths_between(flows_of(graph, graph.in(node)),
                                         flows_of(graph, graph.out(node)),
                                         tuning::most_flows_at_a_node, 0, budget));
}

}  // namespace

std::vector<Flow> widest_through_edges(const FlowGraph& graph) {
  std::vector<Flow> widest(graph.edge_count());
  const auto carry_over = [&](std::span<const EdgeId> from, std::span<const EdgeId> to) {
    Flow best = 0;
    for (const EdgeId id : from) best = std::max(best, widest[id]);
    for (const EdgeId id : to) widest[id] = std::min(widest[id], best);
  };
  for (EdgeId id = 0; id < graph.edge_count(); ++id) widest[id] = graph.edge(id).high;
  for (NodeId node = 1; node < graph.sink(); ++node) carry_over(graph.in(node), graph.out(node));
  for (NodeId node = graph.sink(); node-- > 1;) carry_over(graph.out(node), graph.in(node));
  return widest;
}

std::size_t gap_bound(const FlowGraph& graph) {
  return static_cast<std::size_t>(std::ranges::max(edges_over_gaps(graph)));
}

std::size_t demand_bound(const FlowGraph& graph, Budget& budget) {
  // Node v becomes the edge from 2v - 1 to 2v, which carries its demand.
  const std::vector<Flow> widest = widest_through_edges(graph);
  std::vector<Edge> demands;
  demands.reserve(std::size_t{graph.edge_count()} + graph.node_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    // The widest route through an edge caps what one path can carry over it.
    demands.push_back(
        weighted_edge(2 * edge.tail, 2 * edge.head - 1, divide_up(edge.low, widest[id])));
  }
  for (NodeId node = 1; node < graph.sink(); ++node) {
    demands.push_back(weighted_edge(2 * node - 1, 2 * node,
                                    budget.expired() ? 0 : node_demand(graph, node, budget)));
  }
  return static_cast<std::size_t>(
      heaviest_antichain(FlowGraph(2 * graph.sink(), std::move(demands)), budget).weight);
}

std::size_t lower_bound(const Problem& problem, Budget& budget) {
  const std::size_t by_demands = demand_bound(problem.graph, budget);
  if (problem.subpaths.empty()) return by_demands;
  return std::max(by_demands, choose_anchors(problem, budget).size());
}

}  // namespace mfd
