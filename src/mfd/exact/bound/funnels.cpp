#include "mfd/exact/bound/funnels.hpp"

#include <algorithm>

#include "mfd/exact/bound/tuning.hpp"

namespace mfd {

std::optional<FlowGraph> drop_funnels(const FlowGraph& graph) {
  const auto is_funnel = [&](std::span<const EdgeId> narrow, std::span<const EdgeId> wide) {
    const auto reaches_end = [&](EdgeId id) {
      return graph.edge(id).tail == FlowGraph::source || graph.edge(id).head == graph.sink();
    };
    return wide.size() >= tuning::least_funnel_ratio * narrow.size() &&
           std::ranges::all_of(narrow, reaches_end);
  };
  std::vector<NodeId> number(graph.node_count(), FlowGraph::source);
  NodeId sink = 1;
  for (NodeId node = 1; node < graph.sink(); ++node) {
    if (!is_funnel(graph.in(node), graph.out(node)))
      number[node] = is_funnel(graph.out(node), graph.in(node)) ? none : sink++;
  }
  if (sink == graph.sink()) return {};
  number.back() = none;
  std::vector<Edge> edges;
  for (const Edge& edge : graph.edges()) {
    if (number[edge.tail] != number[edge.head])
      edges.push_back({number[edge.tail], std::min(number[edge.head], sink), edge.low, edge.high});
  }
  return FlowGraph(sink + 1, std::move(edges));
}

}  // namespace mfd
