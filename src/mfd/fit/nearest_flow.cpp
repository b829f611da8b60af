#include "mfd/fit/nearest_flow.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/graph/flow_router.hpp"

namespace mfd {
namespace {

/// Edges that follow one another through nodes with no other edge. They carry one flow, so they
/// act as one edge whose cost, the sum of |flow - weight|, bends at each of their weights.
struct Chains {
  /// A circulation with an edge for each chain: the sink is merged into the source.
  Digraph graph;
  std::vector<EdgeId> chain_of;
  /// The weights of each chain, ascending, from weights[start[chain]] on.
  std::vector<Flow> weights;
  std::vector<std::size_t> start{0};

  explicit Chains(const FlowGraph& measured) : chain_of(measured.edge_count()) {
    std::vector<NodeId> number(measured.node_count(), 0);
    NodeId count = 1;
    for (NodeId node = 1; node < measured.sink(); ++node) {
      // Every cycle has a node that leads back, and keeps it, or a ring would be no chain at all.
      const bool is_link = measured.incident(node).size() == 2 &&
                           measured.edge(measured.out(node).front()).head > node;
      number[node] = is_link ? none : count++;
    }
    std::vector<Edge> edges;
    for (EdgeId first = 0; first < measured.edge_count(); ++first) {
      const NodeId tail = number[measured.edge(first).tail];
      if (tail == none) continue;
      NodeId head = 0;
      for (EdgeId id = first;; id = measured.out(head).front()) {
        chain_of[id] = static_cast<EdgeId>(edges.size());
        if (!measured.edge(id).is_unmeasured()) weights.push_back(measured.edge(id).low);
        head = measured.edge(id).head;
        if (number[head] != none) break;
      }
      std::sort(weights.data() + start.back(), weights.data() + weights.size());
      start.push_back(weights.size());
      edges.push_back({tail, number[head], 0, 0});
    }
    graph = Digraph(count, std::move(edges));
  }

  /// The flows at which the chain's cost has this slope. Between its i-th and next weight the slope
  /// is 2i - n; a slope between two of those is met only at the bend.
  std::pair<Flow, Flow> flows_at_slope(EdgeId chain, std::int64_t slope) const {
    const auto count = static_cast<std::int64_t>(start[chain + 1] - start[chain]);
    const auto bend = [&](std::int64_t rank) {
      return rank < 1 ? 0 : rank > count ? max_flow : weights[start[chain] + rank - 1];
    };
    const std::int64_t doubled = std::max<std::int64_t>(slope + count, -1);
    return {bend((doubled + 1) / 2), bend((doubled + 2) / 2)};
  }
};

}  // namespace

// Minimum-cost flow by the primal-dual method. A flow is cheapest if each edge's cost has, at its
// flow, the slope that the potentials of its ends dictate. That always holds here, and surplus is
// routed within it; where surplus is stuck, the potentials beyond it rise.
std::vector<Flow> nearest_flow(const FlowGraph& measured, Budget& budget) {
  const Chains chains(measured);
  const Digraph& graph = chains.graph;
  std::vector<Flow> flows(graph.edge_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) flows[id] = chains.flows_at_slope(id, 0).first;
  FlowRouter router(graph, flows);
  std::vector<std::int64_t> potential(graph.node_count());
  while (!router.is_balanced()) {
    for (EdgeId id = 0; id < graph.edge_count(); ++id) {
      FlowRouter::Arc& arc = router.arc(id);
      std::tie(arc.low, arc.high) = chains.flows_at_slope(
          id, potential[graph.edge(id).head] - potential[graph.edge(id).tail]);
    }
    budget.spend(graph.edge_count());
    if (!router.route(budget)) throw Abandoned("time ran out before the weights were corrected");
    for (NodeId node = 0; node < graph.node_count(); ++node)
      potential[node] += router.reached(node) ? 0 : 1;
  }
  flows.resize(measured.edge_count());
  for (EdgeId id = 0; id < measured.edge_count(); ++id)
    flows[id] = router.arc(chains.chain_of[id]).flow;
  return flows;
}

}  // namespace mfd
