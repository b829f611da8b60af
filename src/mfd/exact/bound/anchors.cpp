#include "mfd/exact/bound/anchors.hpp"

#include <algorithm>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/bound/antichain.hpp"
#include "mfd/exact/bound/tuning.hpp"

namespace mfd {
namespace {

/// An edge or a subpath that some path has to contain.
struct Item {
  NodeId first_node;
  NodeId last_node;
  EdgeId edge;
  std::uint32_t subpath;
  Flags allowed;
};

std::vector<Item> list_items(const Problem& problem, Budget& budget) {
  const FlowGraph& graph = problem.graph;
  std::vector<Item> items;
  const auto add = [&](const Subpath& subpath, EdgeId edge, std::uint32_t index) {
    NodeId first = 0;
    NodeId last = graph.sink();
    for (const EdgeId id : subpath.front()) first = std::max(first, graph.edge(id).tail);
    for (const EdgeId id : subpath.back()) last = std::min(last, graph.edge(id).head);
    items.push_back({first, last, edge, index, edges_allowed_by(graph, subpath)});
    budget.spend(4 * subpath.size() * graph.edge_count());
  };
  Flags inside_subpath(graph.edge_count());
  const std::size_t stride = problem.subpaths.size() / tuning::most_anchor_items + 1;
  for (std::size_t index = 0; index < problem.subpaths.size() && !budget.expired();
       index += stride) {
    add(problem.subpaths[index], none, static_cast<std::uint32_t>(index));
    for (const EdgeSet& set : problem.subpaths[index])
      inside_subpath[set.front()] |= set.size() == 1 ? 1 : 0;
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (graph.edge(id).low > 0 && inside_subpath[id] == 0) add({{id}}, id, none);
  }
  std::ranges::stable_sort(
      items, {}, [](const Item& item) { return std::pair(item.first_node, item.last_node); });
  return items;
}

// Each item becomes an edge of weight 1, linked to every later item that can lie on the same path.
// No two items of an antichain can then share a path. That holds for any order of the items; an
// order along the graph just tends to give a larger antichain.
FlowGraph compatibility_graph(const FlowGraph& graph, const std::vector<Item>& items,
                              Budget& budget) {
  const auto count = static_cast<NodeId>(items.size());
  const std::size_t words = count / 64 + 1;
  std::vector<std::uint64_t> allowing(graph.edge_count() * words);
  std::vector<Edge> edges;
  for (NodeId item = 0; item < count; ++item) {
    edges.push_back(weighted_edge(2 * item + 1, 2 * item + 2, 1));
    for (EdgeId id = 0; id < graph.edge_count(); ++id) {
      allowing[id * words + item / 64] |= std::uint64_t{items[item].allowed[id]} << item % 64;
    }
  }
  std::vector<std::uint64_t> arriving;  // for each node, the items with a shared route that far
  for (NodeId item = 0; item < count; ++item) {
    arriving.assign(graph.node_count() * words, 0);
    std::fill_n(arriving.begin(), words, ~std::uint64_t{0});
    for (NodeId node = 0; node < graph.sink(); ++node) {
      for (const EdgeId id : graph.out(node)) {
        if (items[item].allowed[id] == 0) continue;
        for (std::size_t word = item / 64; word < words; ++word) {
          arriving[graph.edge(id).head * words + word] |=
              arriving[node * words + word] & allowing[id * words + word];
        }
      }
    }
    for (NodeId later = item + 1; later < count; ++later) {
      if ((arriving[graph.sink() * words + later / 64] >> later % 64 & 1U) != 0) {
        edges.push_back(weighted_edge(2 * item + 2, 2 * later + 1, 0));
      }
    }
    edges.push_back(weighted_edge(FlowGraph::source, 2 * item + 1, 0));
    edges.push_back(weighted_edge(2 * item + 2, 2 * count + 1, 0));
    budget.spend(graph.edge_count() * words + count);
  }
  return {2 * count + 2, std::move(edges)};
}

}  // namespace

Anchors edge_anchors(const FlowGraph& graph, Budget& budget) {
  std::vector<Flow> needed(graph.edge_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) needed[id] = graph.edge(id).low > 0 ? 1 : 0;
  return {heaviest_antichain(graph, needed, budget).edges, {}};
}

Anchors choose_anchors(const Problem& problem, Budget& budget) {
  Anchors by_edges = edge_anchors(problem.graph, budget);
  if (problem.subpaths.empty() || problem.graph.edge_count() > tuning::most_anchor_items)
    return by_edges;
  const std::vector<Item> items = list_items(problem, budget);
  Anchors mixed;
  for (const EdgeId item :
       heaviest_antichain(compatibility_graph(problem.graph, items, budget), budget).edges) {
    if (items[item].edge != none) {
      mixed.edges.push_back(items[item].edge);
    } else {
      mixed.subpaths.push_back(items[item].subpath);
    }
  }
  return mixed.size() > by_edges.size() ? mixed : by_edges;
}

}  // namespace mfd
