#include "mfd/exact/safety/safe_paths.hpp"

#include <algorithm>

#include "mfd/core/graph/paths.hpp"

namespace mfd {
namespace {

/// The most that each edge can carry. One that was not measured takes no more than its tail gets
/// and need not send elsewhere, and likewise at its head.
std::vector<Flow> capacities(const FlowGraph& graph) {
  std::vector<Flow> most(graph.edge_count());
  std::ranges::transform(graph.edges(), most.begin(),
                         [](const Edge& edge) { return std::min(edge.high, max_flow); });
  if (std::ranges::none_of(graph.edges(), &Edge::is_unmeasured)) return most;
  std::vector<FlowSum> to_send(graph.node_count());
  std::vector<FlowSum> to_take(graph.node_count());
  for (const Edge& edge : graph.edges()) {
    // No sum of low ends comes near this.
    const FlowSum high = edge.high == flow_ceiling ? FlowSum{flow_ceiling} << 32U : edge.high;
    to_send[edge.head] += high;
    to_send[edge.tail] -= edge.low;
    to_take[edge.tail] += high;
    to_take[edge.head] -= edge.low;
  }
  // No excess flow is above max_flow, so that can stand for an unlimited supply or demand.
  to_send[FlowGraph::source] = to_take[graph.sink()] = max_flow;
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (const Edge& edge = graph.edge(id); edge.is_unmeasured())
      most[id] =
          static_cast<Flow>(std::min({FlowSum{edge.high}, to_send[edge.tail], to_take[edge.head]}));
  }
  return most;
}

/// What it takes to tell in constant time whether a safe route can be made longer.
struct Leaks {
  /// What may leave an edge's tail by other edges.
  std::vector<FlowSum> beside;
  /// The least that leaks when a route goes on from a node.
  std::vector<FlowSum> least_onward;
  /// The greatest excess of a route that ends at a node.
  std::vector<Flow> best_arriving;

  explicit Leaks(const FlowGraph& graph)
      : beside(graph.edge_count()),
        least_onward(graph.node_count(), max_flow),
        best_arriving(graph.node_count()) {
    const std::vector<Flow> most = capacities(graph);
    // Excess never grows on the way, so with cycles too the sweeps come to rest.
    while (sweep(graph, most) && !graph.is_acyclic()) {
    }
  }

  /// Returns whether some excess has grown.
  bool sweep(const FlowGraph& graph, const std::vector<Flow>& most) {
    bool grown = false;
    for (NodeId node = 0; node < graph.sink(); ++node) {
      FlowSum leaving = 0;
      for (const EdgeId id : graph.out(node)) leaving += most[id];
      for (const EdgeId id : graph.out(node)) {
        const Edge& edge = graph.edge(id);
        beside[id] = leaving - most[id];
        if (most[id] == 0) continue;
        least_onward[node] = std::min(least_onward[node], beside[id]);
        const auto excess =
            static_cast<Flow>(std::max<FlowSum>(edge.low, best_arriving[node] - beside[id]));
        grown |= excess > best_arriving[edge.head];
        best_arriving[edge.head] = std::max(best_arriving[edge.head], excess);
      }
    }
    return grown;
  }
};

/// Keeps each route once, and returns the number of edges in those that are left.
std::size_t drop_repeats(std::vector<Route>& routes) {
  std::ranges::sort(routes);
  routes.erase(std::unique(routes.begin(), routes.end()), routes.end());
  std::size_t edges = 0;
  for (const Route& route : routes) edges += route.size();
  check_path_edges(edges);
  return edges;
}

}  // namespace

std::vector<Route> maximal_safe_paths(const FlowGraph& graph, const Decomposition& paths,
                                      Budget& budget) {
  if (paths.size() == 1 && graph.is_exact() && graph.is_acyclic())
    return {paths.front().route};  // nothing leaks
  const Leaks leaks(graph);
  std::vector<Route> found;
  std::size_t distinct_edges = 0;
  std::size_t found_edges = 0;
  for (const WeightedPath& path : paths) {
    const Route& route = path.route;
    // The window is route[first, end), and `leaked` what leaves it at its inner nodes.
    std::size_t end = 0;
    FlowSum leaked = 0;
    for (std::size_t first = 0; first < route.size(); ++first) {
      const Edge& edge = graph.edge(route[first]);
      if (end > first) {
        leaked -= leaks.beside[route[first]];
      } else {
        end = first + 1;
      }
      while (end < route.size() && leaked + leaks.beside[route[end]] < edge.low)
        leaked += leaks.beside[route[end++]];

      const FlowSum excess = edge.low - leaked;
      const bool extends_back =
          leaks.best_arriving[edge.tail] - leaks.beside[route[first]] - leaked > 0;
      const bool extends_on = excess > leaks.least_onward[graph.edge(route[end - 1]).head];
      if (excess <= 0 || extends_back || extends_on) continue;
      found.emplace_back(route.data() + first, route.data() + end);
      // Several paths may hold the same window. Repeats go before they take up much memory.
      found_edges += end - first;
      if (found_edges > 2 * distinct_edges + 4096)
        found_edges = distinct_edges = drop_repeats(found);
      budget.spend(end - first);
      budget.abandon_if_overdue();
    }
  }
  drop_repeats(found);
  return found;
}

const Route* find_unsafe(const FlowGraph& graph, const std::vector<Route>& routes) {
  const std::vector<Flow> most = capacities(graph);
  std::vector<FlowSum> leaving(graph.node_count());
  for (EdgeId id = 0; id < most.size(); ++id) leaving[graph.edge(id).tail] += most[id];
  const auto is_unsafe = [&](const Route& route) {
    FlowSum excess = graph.edge(route.front()).low;
    bool has_one_way_in = true;
    for (const EdgeId id : std::span(route).subspan(1)) {
      excess -= leaving[graph.edge(id).tail] - most[id];
      has_one_way_in &= graph.in(graph.edge(id).tail).size() == 1;
      if (has_one_way_in) excess = std::max<FlowSum>(excess, graph.edge(id).low);
    }
    return excess <= 0;
  };
  const auto found = std::ranges::find_if(routes, is_unsafe);
  return found == routes.end() ? nullptr : &*found;
}

}  // namespace mfd
