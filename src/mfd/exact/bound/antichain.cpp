#include "mfd/exact/bound/antichain.hpp"

#include <algorithm>

#include "mfd/core/graph/flow_router.hpp"

namespace mfd {

Antichain heaviest_antichain(const FlowGraph& weighted, Budget& budget) {
  // Each edge starts with flow of its own. What can go on to where flow is lacking serves twice.
  std::vector<Flow> weights(weighted.edge_count());
  std::ranges::transform(weighted.edges(), weights.begin(), &Edge::low);
  FlowRouter router(weighted, weights);
  Antichain antichain;
  if (!router.route(budget)) return antichain;
  // Edges have no upper limit, so none leaves the reached nodes: a route enters them just once.
  for (EdgeId id = 0; id < weighted.edge_count(); ++id) {
    const Edge& edge = weighted.edge(id);
    if (edge.low == 0 || router.reached(edge.tail) || !router.reached(edge.head)) continue;
    antichain.edges.push_back(id);
    antichain.weight += edge.low;
  }
  return antichain;
}

Antichain heaviest_antichain(const FlowGraph& graph, const std::vector<Flow>& weights,
                             Budget& budget) {
  const Flags live = live_edges(graph);
  std::vector<Edge> edges;
  std::vector<EdgeId> ids;
  edges.reserve(graph.edge_count());
  ids.reserve(graph.edge_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (live[id] == 0) continue;
    edges.push_back(weighted_edge(graph.edge(id).tail, graph.edge(id).head, weights[id]));
    ids.push_back(id);
  }
  Antichain antichain = heaviest_antichain(FlowGraph(graph.node_count(), std::move(edges)), budget);
  for (EdgeId& id : antichain.edges) id = ids[id];
  return antichain;
}

}  // namespace mfd
