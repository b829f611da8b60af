#include "mfd/fit/integer/nearest_flow.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/core/graph/flow_router.hpp"
#include "mfd/fit/problem/chains.hpp"

namespace mfd {
namespace {

/// A chain's cost, the sum of |flow - weight|, bends at each of its weights.
struct Bends {
  /// The weights of each chain, ascending, from weights[start[chain]] on.
  std::vector<Flow> weights;
  std::vector<std::size_t> start;

  Bends(const FlowGraph& measured, const Chains& chains) : start(chains.graph.edge_count() + 1) {
    for (EdgeId id = 0; id < measured.edge_count(); ++id)
      start[chains.chain_of[id]] += measured.edge(id).is_unmeasured() ? 0 : 1;
    std::partial_sum(start.begin(), start.end(), start.begin());
    weights.resize(start.back());
    for (EdgeId id = 0; id < measured.edge_count(); ++id) {
      if (!measured.edge(id).is_unmeasured())
        weights[--start[chains.chain_of[id]]] = measured.edge(id).low;
    }
    for (EdgeId chain = 0; chain < chains.graph.edge_count(); ++chain)
      std::sort(weights.data() + start[chain], weights.data() + start[chain + 1]);
  }

  /// The flows at which the chain's cost has this slope. Between its i-th and next weight the slope
  /// is 2i - n; a slope between two of those is met only at the bend.
  std::pair<Flow, Flow> flows_at_slope(EdgeId chain, std::int64_t slope) const {
    const auto count = static_cast<std::int64_t>(start[chain + 1] - start[chain]);
    const auto bend = [&](std::int64_t rank) {
      if (rank > count) return count == 0 ? flow_ceiling : max_flow;
      return rank < 1 ? 0 : weights[start[chain] + rank - 1];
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
  const Chains chains = find_chains(measured);
  const Bends bends(measured, chains);
  const Digraph graph = close_into_circulation(chains.graph);
  std::vector<Flow> flows(graph.edge_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) flows[id] = bends.flows_at_slope(id, 0).first;
  FlowRouter router(graph, flows);
  std::vector<std::int64_t> potential(graph.node_count());
  while (!router.is_balanced()) {
    for (EdgeId id = 0; id < graph.edge_count(); ++id) {
      FlowRouter::Arc& arc = router.arc(id);
      std::tie(arc.low, arc.high) =
          bends.flows_at_slope(id, potential[graph.edge(id).head] - potential[graph.edge(id).tail]);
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

// The cost is convex, so a limit that the flow does not touch has not changed it.
bool is_held_back(const FlowGraph& measured, const std::vector<Flow>& flows) {
  bool is_changed = false;
  bool is_at_limit = false;
  for (EdgeId id = 0; id < flows.size(); ++id) {
    const Edge& edge = measured.edge(id);
    is_changed |= !edge.is_unmeasured() && flows[id] != edge.low;
    is_at_limit |= flows[id] == (edge.is_unmeasured() ? flow_ceiling : max_flow);
  }
  return is_changed && is_at_limit;
}

}  // namespace mfd
