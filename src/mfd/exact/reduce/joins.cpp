#include "mfd/exact/reduce/joins.hpp"

#include <algorithm>

namespace mfd {

std::optional<FlowGraph> join_equal_edges(const FlowGraph& graph, Joins which) {
  std::vector<Edge> edges = graph.edges();
  NodeId count = 1;
  std::vector<std::pair<Flow, EdgeId>> in;
  std::vector<std::pair<Flow, EdgeId>> out;
  const auto list_joinable = [&](std::span<const EdgeId> side, auto& joinable) {
    joinable.clear();
    for (const EdgeId id : side) {
      const Edge& edge = graph.edge(id);
      if (which == Joins::all || edge.low == 1 || edge.tail == FlowGraph::source ||
          edge.head == graph.sink())
        joinable.emplace_back(edge.low, id);
    }
    std::ranges::sort(joinable);
  };
  for (NodeId node = 1; node < graph.node_count(); ++node) {
    const NodeId own = count++;
    for (const EdgeId id : graph.in(node)) edges[id].head = own;
    for (const EdgeId id : graph.out(node)) edges[id].tail = own;
    list_joinable(graph.in(node), in);
    list_joinable(graph.out(node), out);
    std::size_t in_degree = graph.in(node).size();
    for (auto a = in.begin(), b = out.begin(); a != in.end() && b != out.end() && in_degree > 1;) {
      if (a->first != b->first) {
        ++(a->first < b->first ? a : b);
        continue;
      }
      edges[(a++)->second].head = edges[(b++)->second].tail = count++;
      --in_degree;
    }
  }
  if (count == graph.node_count()) return {};
  return FlowGraph(count, std::move(edges));
}

}  // namespace mfd
