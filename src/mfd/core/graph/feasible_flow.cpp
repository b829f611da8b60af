#include "mfd/core/graph/feasible_flow.hpp"

#include "mfd/core/graph/flow_router.hpp"

namespace mfd {
namespace {

bool is_conserved(const FlowGraph& graph, const std::vector<Flow>& flows) {
  for (NodeId node = 1; node < graph.sink(); ++node) {
    FlowSum surplus = 0;
    for (const EdgeId id : graph.in(node)) surplus += flows[id];
    for (const EdgeId id : graph.out(node)) surplus -= flows[id];
    if (surplus != 0) return false;
  }
  return true;
}

}  // namespace

std::variant<std::vector<Flow>, Conflict> find_feasible_flow(const FlowGraph& graph,
                                                             Budget& budget) {
  std::vector<Flow> flows = sweep_low_ends(graph);
  if (is_conserved(graph, flows)) return flows;

  const Digraph circulation = close_into_circulation(graph);
  FlowRouter router(circulation, flows);
  // There is no answer without this step, so it may run a little past the deadline.
  Budget with_grace = budget.fork();
  with_grace.set_time_limit(budget.seconds_left() + 0.2);
  with_grace.look_at_clock();
  if (!router.route(with_grace)) throw Abandoned("time ran out before a feasible flow was found");
  budget.spend(with_grace.ticks());
  if (router.is_balanced()) return router.flows();

  // Surplus is stuck in the reached nodes: edges in are at their low ends, edges out at their high.
  Conflict conflict;
  for (EdgeId id = 0; id < circulation.edge_count(); ++id) {
    const Edge& edge = circulation.edge(id);
    if (router.reached(edge.tail) == router.reached(edge.head)) continue;
    if (router.reached(edge.tail)) {
      conflict.limiting.push_back(id);
    } else if (edge.low > 0) {
      conflict.demanding.push_back(id);
    }
  }
  return conflict;
}

}  // namespace mfd
