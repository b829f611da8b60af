#include "mfd/exact/reduce/parts.hpp"

#include <algorithm>

namespace mfd {
namespace {

/// Finds the parts by uniting items: the inner nodes, and then one item for each direct edge.
class Labels {
 public:
  Labels(const Problem& problem, bool separate)
      : graph_(problem.graph),
        items_(graph_.node_count() + (problem.subpaths.empty() ? 0 : graph_.edge_count())) {
    for (NodeId node = 1; node < graph_.sink(); ++node) items_[node].parent = separate ? node : 1;
    for (const Edge& edge : graph_.edges()) {
      if (edge.tail != FlowGraph::source && edge.head != graph_.sink()) unite(edge.tail, edge.head);
    }
    std::uint32_t companion = graph_.sink() > 1 ? 1 : none;
    for (const Subpath& subpath : problem.subpaths) {
      if (separate || companion == none) companion = item_of(subpath.front().front());
      for (const EdgeSet& set : subpath) {
        for (const EdgeId id : set) unite(enlist(item_of(id)), enlist(companion));
      }
    }
    for (std::uint32_t at = 0; at < items_.size(); ++at) {
      Item& item = items_[at];
      if (item.parent != none)
        item.part = item.parent == at ? part_count_++ : items_[item.parent].part;
    }
  }

  std::uint32_t part_count() const { return part_count_; }
  /// `none` for a direct edge that no subpath names.
  std::uint32_t part_of_edge(EdgeId id) const {
    const std::uint32_t item = item_of(id);
    return item < items_.size() ? items_[item].part : none;
  }

 private:
  /// A parent always comes before its child.
  struct Item {
    std::uint32_t parent = none;
    std::uint32_t part = none;
  };

  std::uint32_t item_of(EdgeId id) const {
    const Edge& edge = graph_.edge(id);
    const NodeId inner = edge.tail != FlowGraph::source ? edge.tail : edge.head;
    return inner != graph_.sink() ? inner : graph_.node_count() + id;
  }
  std::uint32_t enlist(std::uint32_t item) {
    items_[item].parent = std::min(items_[item].parent, item);
    return item;
  }
  std::uint32_t find(std::uint32_t item) {
    while (items_[item].parent != item)
      item = items_[item].parent = items_[items_[item].parent].parent;
    return item;
  }
  void unite(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    items_[std::max(a, b)].parent = std::min(a, b);
  }

  const FlowGraph& graph_;
  std::vector<Item> items_;
  std::uint32_t part_count_ = 0;
};

void deal_subpaths(const Problem& problem, Partition& partition) {
  const auto [part_of, local_edge] = partition.places(problem.graph.edge_count());
  for (Subpath subpath : problem.subpaths) {
    Part& part = partition.parts[part_of[subpath.front().front()]];
    for (EdgeSet& set : subpath) {
      for (EdgeId& id : set) id = local_edge[id];
    }
    part.problem.subpaths.push_back(std::move(subpath));
  }
}

}  // namespace

void Part::lift(Decomposition paths, Decomposition& whole) const {
  for (WeightedPath& path : paths) {
    for (EdgeId& id : path.route) id = whole_edge[id];
    whole.push_back(std::move(path));
  }
}

Partition::Places Partition::places(EdgeId edge_count) const {
  Places found{std::vector(edge_count, none), std::vector(edge_count, none)};
  for (std::uint32_t part = 0; part < parts.size(); ++part) {
    for (EdgeId id = 0; const EdgeId whole : parts[part].whole_edge) {
      found.part[whole] = part;
      found.local_edge[whole] = id++;
    }
  }
  return found;
}

std::vector<Decomposition> Partition::distribute(const Decomposition& paths,
                                                 EdgeId edge_count) const {
  std::vector<Decomposition> shares(parts.size());
  const auto [part_of, local_edge] = places(edge_count);
  for (const WeightedPath& path : paths) {
    const std::uint32_t part = part_of[path.route.front()];
    if (part == none) continue;
    shares[part].push_back(path);
    for (EdgeId& id : shares[part].back().route) id = local_edge[id];
  }
  return shares;
}

Partition split_into_parts(const Problem& problem, bool separate) {
  const FlowGraph& graph = problem.graph;
  Partition partition;
  partition.direct.reserve(graph.edge_count());  // the other paths will join these
  const auto add_direct = [&](EdgeId id) {
    const Edge& edge = graph.edge(id);
    // An interval without an upper limit has no middle.
    if (edge.low > 0)
      partition.direct.push_back(
          {edge.high < max_flow ? (edge.low + edge.high) / 2 : edge.low, {id}});
  };
  if (graph.node_count() == 2 && problem.subpaths.empty()) {  // most genes
    for (EdgeId id = 0; id < graph.edge_count(); ++id) add_direct(id);
    return partition;
  }

  const Labels labels(problem, separate);
  std::vector<Part>& parts = partition.parts;
  parts.resize(labels.part_count());
  if (parts.size() == 1) parts.front().whole_edge.reserve(graph.edge_count());
  // In the order of their tails, which keeps neighbours together in memory.
  for (NodeId node = 0; node < graph.sink(); ++node) {
    for (const EdgeId id : graph.out(node)) {
      const std::uint32_t part = labels.part_of_edge(id);
      part == none ? add_direct(id) : parts[part].whole_edge.push_back(id);
    }
  }
  std::vector<NodeId> local_node(graph.node_count(), FlowGraph::source);
  for (Part& part : parts) {
    NodeId last = FlowGraph::source;
    for (const EdgeId id : part.whole_edge) {
      const NodeId tail = graph.edge(id).tail;
      last += tail != FlowGraph::source && local_node[tail] == FlowGraph::source ? 1 : 0;
      local_node[tail] = last;
    }
    local_node.back() = last + 1;
    std::vector<Edge> edges(part.whole_edge.size());
    for (EdgeId id = 0; id < edges.size(); ++id) {
      const Edge& edge = graph.edge(part.whole_edge[id]);
      edges[id] = {local_node[edge.tail], local_node[edge.head], edge.low, edge.high};
    }
    part.problem.graph = FlowGraph(last + 2, std::move(edges));
  }
  if (!problem.subpaths.empty()) deal_subpaths(problem, partition);
  return partition;
}

}  // namespace mfd
