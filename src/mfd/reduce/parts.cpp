#include "mfd/reduce/parts.hpp"

#include <algorithm>
#include <numeric>

namespace mfd {
namespace {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  std::uint32_t find(std::uint32_t item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }
  void unite(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<std::uint32_t> parent_;
};

/// Numbers the parts, and gives each edge its part, or `none` if it is direct.
std::vector<std::uint32_t> label_edges(const Problem& problem, bool separate,
                                       std::uint32_t& part_count) {
  const FlowGraph& graph = problem.graph;
  std::vector<std::uint32_t> part_of(graph.edge_count(), none);
  DisjointSets sets(graph.edge_count());
  EdgeId first_bound = none;
  const auto bind = [&](EdgeId id, EdgeId companion) {
    if (first_bound == none) first_bound = id;
    sets.unite(id, separate ? companion : first_bound);
    part_of[id] = 0;
  };
  for (NodeId node = 1; node < graph.sink(); ++node) {
    for (const EdgeId id : graph.incident(node)) bind(id, graph.incident(node).front());
  }
  for (const Subpath& subpath : problem.subpaths) {
    for (const EdgeSet& set : subpath) {
      for (const EdgeId id : set) bind(id, subpath.front().front());
    }
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (part_of[id] != none)
      part_of[id] = sets.find(id) == id ? part_count++ : part_of[sets.find(id)];
  }
  return part_of;
}

}  // namespace

void Part::lift(Decomposition paths, Decomposition& whole) const {
  for (WeightedPath& path : paths) {
    for (EdgeId& id : path.route) id = whole_edge[id];
    whole.push_back(std::move(path));
  }
}

std::vector<Decomposition> Partition::deal(const Decomposition& paths, EdgeId edge_count) const {
  std::vector<Decomposition> dealt(parts.size());
  std::vector<std::pair<std::uint32_t, EdgeId>> home(edge_count, {none, none});
  for (std::uint32_t part = 0; part < parts.size(); ++part) {
    const std::vector<EdgeId>& edges = parts[part].whole_edge;
    for (EdgeId id = 0; id < edges.size(); ++id) home[edges[id]] = {part, id};
  }
  for (const WeightedPath& path : paths) {
    const std::uint32_t part = home[path.route.front()].first;
    if (part == none) continue;
    dealt[part].push_back(path);
    for (EdgeId& id : dealt[part].back().route) id = home[id].second;
  }
  return dealt;
}

Partition split_into_parts(const Problem& problem, bool separate) {
  const FlowGraph& graph = problem.graph;
  Partition partition;
  partition.direct.reserve(graph.out(FlowGraph::source).size());
  const auto add_direct = [&](EdgeId id) {
    const Edge& edge = graph.edge(id);
    if (edge.low > 0) partition.direct.push_back({(edge.low + edge.high) / 2, {id}});
  };
  if (graph.node_count() == 2 && problem.subpaths.empty()) {  // most genes
    for (EdgeId id = 0; id < graph.edge_count(); ++id) add_direct(id);
    return partition;
  }

  std::uint32_t part_count = 0;
  const std::vector<std::uint32_t> part_of = label_edges(problem, separate, part_count);
  partition.parts.resize(part_count);
  std::vector<NodeId> sinks(part_count, 1);
  std::vector<NodeId> local_node(graph.node_count(), FlowGraph::source);
  for (NodeId node = 1; node < graph.sink(); ++node)
    local_node[node] = sinks[part_of[graph.in(node).front()]]++;

  std::vector<std::vector<Edge>> edges(part_count);
  if (part_count == 1) {
    edges[0].reserve(graph.edge_count());
    partition.parts[0].whole_edge.reserve(graph.edge_count());
  }
  std::vector<EdgeId> local_edge(graph.edge_count());
  // In the order of their tails, which keeps neighbours together in memory.
  std::vector<EdgeId> by_tail;
  by_tail.reserve(graph.edge_count());
  for (NodeId node = 0; node < graph.sink(); ++node)
    by_tail.insert(by_tail.end(), graph.out(node).begin(), graph.out(node).end());
  for (const EdgeId id : by_tail) {
    const std::uint32_t part = part_of[id];
    if (part == none) {
      add_direct(id);
      continue;
    }
    const Edge& edge = graph.edge(id);
    const NodeId head = edge.head == graph.sink() ? sinks[part] : local_node[edge.head];
    local_edge[id] = static_cast<EdgeId>(edges[part].size());
    edges[part].push_back({local_node[edge.tail], head, edge.low, edge.high});
    partition.parts[part].whole_edge.push_back(id);
  }
  for (std::uint32_t part = 0; part < part_count; ++part) {
    partition.parts[part].problem.graph = FlowGraph(sinks[part] + 1, std::move(edges[part]));
  }
  for (Subpath subpath : problem.subpaths) {
    const std::uint32_t part = part_of[subpath.front().front()];
    for (EdgeSet& set : subpath) {
      for (EdgeId& id : set) id = local_edge[id];
    }
    partition.parts[part].problem.subpaths.push_back(std::move(subpath));
  }
  return partition;
}

}  // namespace mfd
