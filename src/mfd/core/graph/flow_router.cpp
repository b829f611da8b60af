#include "mfd/core/graph/flow_router.hpp"

#include <algorithm>

namespace mfd {

FlowRouter::FlowRouter(const Digraph& graph, const std::vector<Flow>& flows)
    : graph_(graph), arcs_(graph.edge_count()), surplus_(graph.node_count()) {
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    arcs_[id] = {edge.low, flows[id], edge.high};
    surplus_[edge.head] += flows[id];
    surplus_[edge.tail] -= flows[id];
  }
  trail_.reserve(graph.node_count());
}

bool FlowRouter::route(Budget& budget) {
  while (assign_levels()) {
    budget.spend(4 * Ticks{graph_.edge_count()});
    cursor_.assign(graph_.node_count(), 0);
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      if (surplus_[node] > 0) drain(node, budget);
    }
    if (budget.expired()) return false;
  }
  return true;
}

bool FlowRouter::is_balanced() const {
  return std::ranges::all_of(surplus_, [](FlowSum left) { return left == 0; });
}

std::vector<Flow> FlowRouter::flows() const {
  std::vector<Flow> flows(arcs_.size());
  std::ranges::transform(arcs_, flows.begin(), &Arc::flow);
  return flows;
}

bool FlowRouter::assign_levels() {
  level_.assign(graph_.node_count(), none);
  std::vector<NodeId>& queue = trail_;
  queue.clear();
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    if (surplus_[node] <= 0) continue;
    level_[node] = 0;
    queue.push_back(node);
  }
  bool shortfall_reached = false;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const NodeId node = queue[next];
    shortfall_reached |= surplus_[node] < 0;
    for (const EdgeId id : graph_.incident(node)) {
      const NodeId neighbour = across(id, node);
      if (level_[neighbour] != none || room(id, node) == 0) continue;
      level_[neighbour] = level_[node] + 1;
      queue.push_back(neighbour);
    }
  }
  return shortfall_reached;
}

void FlowRouter::drain(NodeId start, Budget& budget) {
  trail_.assign(1, start);
  while (!trail_.empty() && surplus_[start] > 0 && !budget.expired()) {
    const NodeId node = trail_.back();
    if (surplus_[node] < 0) {
      budget.spend(4 * trail_.size());
      augment_along_trail();
    } else if (cursor_[node] == graph_.incident(node).size()) {
      trail_.pop_back();
      if (!trail_.empty()) ++cursor_[trail_.back()];
    } else if (const EdgeId id = current_edge(node);
               level_[across(id, node)] == level_[node] + 1 && room(id, node) > 0) {
      trail_.push_back(across(id, node));
    } else {
      ++cursor_[node];
    }
  }
}

void FlowRouter::augment_along_trail() {
  const std::size_t steps = trail_.size() - 1;
  FlowSum amount = std::min(surplus_[trail_.front()], -surplus_[trail_.back()]);
  for (std::size_t at = 0; at < steps; ++at) {
    amount = std::min<FlowSum>(amount, room(current_edge(trail_[at]), trail_[at]));
  }
  surplus_[trail_.front()] -= amount;
  surplus_[trail_.back()] += amount;
  std::size_t first_full = steps;
  for (std::size_t at = steps; at-- > 0;) {
    const EdgeId id = current_edge(trail_[at]);
    arcs_[id].flow += static_cast<Flow>(graph_.edge(id).tail == trail_[at] ? amount : -amount);
    if (room(id, trail_[at]) == 0) first_full = at;
  }
  trail_.resize(first_full + 1);
}

Digraph close_into_circulation(const FlowGraph& graph) {
  std::vector<Edge> edges = graph.edges();
  for (Edge& edge : edges) {
    if (edge.head == graph.sink()) edge.head = FlowGraph::source;
  }
  return {graph.sink(), std::move(edges)};
}

std::vector<Flow> sweep_low_ends(const FlowGraph& graph) {
  std::vector<Flow> flows(graph.edge_count());
  std::vector<FlowSum> surplus(graph.node_count());
  const auto raise = [&](EdgeId id, FlowSum wanted) {
    const Edge& edge = graph.edge(id);
    const auto step = static_cast<Flow>(std::clamp<FlowSum>(wanted, 0, edge.high - flows[id]));
    flows[id] += step;
    surplus[edge.tail] -= step;
    surplus[edge.head] += step;
  };
  for (EdgeId id = 0; id < graph.edge_count(); ++id) raise(id, graph.edge(id).low);

  // Neighbours in need come first. The rest takes the shortest edge, to stay near later needs.
  const auto span_of = [&](EdgeId id) { return graph.edge(id).head - graph.edge(id).tail; };
  for (NodeId node = 1; node < graph.sink(); ++node) {
    const auto out = graph.out(node);
    if (surplus[node] <= 0 || out.empty()) continue;
    for (const EdgeId id : out) raise(id, std::min(surplus[node], -surplus[graph.edge(id).head]));
    raise(std::ranges::min(out, {}, span_of), surplus[node]);
    for (const EdgeId id : out) raise(id, surplus[node]);
  }
  for (NodeId node = graph.sink(); node-- > 1;) {
    if (surplus[node] >= 0) continue;
    for (const EdgeId id : graph.in(node)) raise(id, -surplus[node]);
  }
  return flows;
}

}  // namespace mfd
