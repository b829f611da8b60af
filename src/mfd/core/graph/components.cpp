#include "mfd/core/graph/components.hpp"

namespace mfd {

void Components::start(NodeId node_count) {
  entered_.assign(node_count, none);
  found_as_.assign(node_count, none);
  closed_.clear();
  entries_ = count_ = 0;
  enter(FlowGraph::source);
}

void Components::enter(NodeId node) {
  entered_[node] = entries_;
  path_.push_back({node, 0, entries_++});
}

void Components::leave() {
  const Visit visit = path_.back();
  path_.pop_back();
  open_.push_back(visit.node);
  if (visit.earliest < entered_[visit.node]) {
    path_.back().earliest = std::min(path_.back().earliest, visit.earliest);
    return;
  }
  auto first = open_.end();
  for (; first != open_.begin() && entered_[first[-1]] >= visit.earliest; --first)
    found_as_[first[-1]] = count_;
  closed_.insert(closed_.end(), first, open_.end());
  open_.erase(first, open_.end());
  ++count_;
}

FlowGraph sorted_by_components(const FlowGraph& graph) {
  Components components;
  components.find(graph);
  std::vector<NodeId> number(graph.node_count(), none);
  number[graph.sink()] = graph.sink();
  NodeId next = 0;
  const std::vector<NodeId>& reached = components.nodes_backward();
  for (auto node = reached.rbegin(); node != reached.rend(); ++node) {
    if (*node != graph.sink()) number[*node] = next++;
  }
  for (NodeId& unreached : number) {
    if (unreached == none) unreached = next++;
  }
  std::vector<Edge> edges = graph.edges();
  for (Edge& edge : edges) {
    edge.tail = number[edge.tail];
    edge.head = number[edge.head];
  }
  return {graph.node_count(), std::move(edges)};
}

Route cycle_from(NodeId node, const std::vector<Edge>& edges, const std::vector<EdgeId>& next_edge,
                 bool forward) {
  const auto next = [&](NodeId from) {
    return forward ? edges[next_edge[from]].head : edges[next_edge[from]].tail;
  };
  for (Flags seen(next_edge.size()); seen[node] == 0; node = next(node)) seen[node] = 1;
  Route cycle{next_edge[node]};
  for (NodeId other = next(node); other != node; other = next(other))
    cycle.push_back(next_edge[other]);
  if (!forward) std::ranges::reverse(cycle);
  std::rotate(cycle.begin(), std::ranges::min_element(cycle), cycle.end());
  return cycle;
}

}  // namespace mfd
