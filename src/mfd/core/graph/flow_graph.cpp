#include "mfd/core/graph/flow_graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace mfd {

Digraph::Digraph(NodeId node_count, std::vector<Edge> edges)
    : node_count_(node_count), edges_(std::move(edges)) {
  const std::uint32_t list_count = 2 * node_count;
  index_.resize(list_count + 1 + 2 * edges_.size());
  bool ascends = true;
  for (const Edge& edge : edges_) {
    ascends &= edge.tail < edge.head;
    ++index_[2 * std::size_t{edge.head}];
    ++index_[2 * std::size_t{edge.tail} + 1];
  }
  is_acyclic_ = ascends;
  std::uint32_t end = list_count + 1;
  for (std::uint32_t list = 0; list <= list_count; ++list) index_[list] = end += index_[list];
  for (EdgeId id = edge_count(); id-- > 0;) {
    index_[--index_[2 * std::size_t{edges_[id].head}]] = id;
    index_[--index_[2 * std::size_t{edges_[id].tail} + 1]] = id;
  }
}

bool FlowGraph::is_exact() const {
  return std::all_of(edges().begin(), edges().end(),
                     [](const Edge& edge) { return edge.low == edge.high; });
}

Flow FlowGraph::largest_flow() const {
  Flow largest = 0;
  for (const Edge& edge : edges()) largest = std::max(largest, edge.high);
  return largest;
}

bool Problem::needs_a_path() const {
  return !subpaths.empty() || std::any_of(graph.edges().begin(), graph.edges().end(),
                                          [](const Edge& edge) { return edge.low > 0; });
}

NodeId find_unbalanced_node(const FlowGraph& graph) {
  std::vector<FlowSum> surplus(graph.node_count());
  for (const Edge& edge : graph.edges()) {
    surplus[edge.head] += edge.low;
    surplus[edge.tail] -= edge.low;
  }
  const auto is_exact = [&](EdgeId id) { return graph.edge(id).low == graph.edge(id).high; };
  for (NodeId node = 1; node < graph.sink(); ++node) {
    if (surplus[node] != 0 && std::ranges::all_of(graph.incident(node), is_exact)) return node;
  }
  return none;
}

void keep_through_routes(const FlowGraph& graph, Flags& edges) {
  const auto pass_through = [&](std::span<const EdgeId> near, std::span<const EdgeId> far) {
    if (std::any_of(near.begin(), near.end(), [&](EdgeId id) { return edges[id] != 0; })) return;
    for (const EdgeId id : far) edges[id] = 0;
  };
  for (NodeId node = 1; node < graph.sink(); ++node) pass_through(graph.in(node), graph.out(node));
  for (NodeId node = graph.sink(); node-- > 1;) pass_through(graph.out(node), graph.in(node));
}

std::vector<EdgeId> search_tree(const Digraph& graph, NodeId start, bool forward) {
  std::vector<EdgeId> reached_by(graph.node_count(), none);
  std::vector<NodeId> queue{start};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const EdgeId id : forward ? graph.out(queue[next]) : graph.in(queue[next])) {
      const NodeId node = forward ? graph.edge(id).head : graph.edge(id).tail;
      if (graph.edge(id).high == 0 || node == start || reached_by[node] != none) continue;
      reached_by[node] = id;
      queue.push_back(node);
    }
  }
  return reached_by;
}

std::vector<std::int64_t> edges_over_gaps(const FlowGraph& graph) {
  std::vector<std::int64_t> change(graph.node_count());
  for (const Edge& edge : graph.edges()) {
    change[edge.tail] += std::min<Flow>(edge.low, 1);
    change[edge.head] -= std::min<Flow>(edge.low, 1);
  }
  std::partial_sum(change.begin(), change.end(), change.begin());
  return change;
}

Flags live_edges(const FlowGraph& graph) {
  Flags live(graph.edge_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) live[id] = graph.edge(id).high > 0 ? 1 : 0;
  if (graph.is_acyclic()) {
    keep_through_routes(graph, live);
    return live;
  }
  const std::vector<EdgeId> from_source = search_tree(graph, FlowGraph::source, true);
  const std::vector<EdgeId> to_sink = search_tree(graph, graph.sink(), false);
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    if (edge.tail != FlowGraph::source && from_source[edge.tail] == none) live[id] = 0;
    if (edge.head != graph.sink() && to_sink[edge.head] == none) live[id] = 0;
  }
  return live;
}

}  // namespace mfd
