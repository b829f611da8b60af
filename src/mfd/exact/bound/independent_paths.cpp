#include "mfd/exact/bound/independent_paths.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/exact/bound/antichain.hpp"
#include "mfd/exact/bound/condensation.hpp"

namespace mfd {
namespace {

// One route contains two maximal safe paths when the first leads to the second, or its end overlaps
// the second's start. As neither lies inside the other this relation is transitive, so independent
// paths are an antichain. Here each path is an edge beside the graph, which supplies "leads to".
Antichain heaviest_independent(const FlowGraph& graph, const std::vector<Route>& safe,
                               bool by_length, Budget& budget) {
  const auto start_of = [&](const Route& route) { return graph.edge(route.front()).tail; };
  std::vector<NodeId> position(graph.node_count() + 1, 1);
  position[0] = 0;
  for (const Route& route : safe) position[start_of(route) + 1] += 2;
  std::partial_sum(position.begin(), position.end(), position.begin());

  std::vector<Edge> edges;
  std::vector<NodeId> last_taken = position;
  std::vector<std::vector<std::uint32_t>> starting_with(graph.edge_count());
  for (std::uint32_t index = 0; index < safe.size(); ++index) {
    const NodeId exit = last_taken[start_of(safe[index])] += 2;
    edges.push_back(
        weighted_edge(exit - 1, exit, by_length ? static_cast<Flow>(safe[index].size()) : 1));
    starting_with[safe[index].front()].push_back(index);
  }
  for (std::uint32_t index = 0; index < safe.size(); ++index) {
    const Route& route = safe[index];
    const Edge own = edges[index];
    edges.push_back(weighted_edge(position[start_of(route)], own.tail, 0));
    edges.push_back(weighted_edge(own.head, position[graph.edge(route.back()).head], 0));
    for (auto from = route.begin() + 1; from != route.end(); ++from) {
      for (const std::uint32_t other : starting_with[*from]) {
        const auto parting =
            std::mismatch(from, route.end(), safe[other].begin(), safe[other].end()).first;
        if (parting == route.end()) edges.push_back(weighted_edge(own.head, edges[other].tail, 0));
        budget.spend(static_cast<Ticks>(parting - from));
      }
    }
    if (budget.expired()) return {};
  }
  const Flags live = live_edges(graph);
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (live[id] != 0)
      edges.push_back(
          weighted_edge(position[graph.edge(id).tail], position[graph.edge(id).head], 0));
  }
  return heaviest_antichain(FlowGraph(position.back(), std::move(edges)), budget);
}

/// With cycles only the edges between components qualify, as a walk may use any two inside one.
std::vector<EdgeId> heaviest_antichain_of_any(const FlowGraph& graph,
                                              const std::vector<Flow>& weights, Budget& budget) {
  if (graph.is_acyclic()) return heaviest_antichain(graph, weights, budget).edges;
  const Condensation condensation({graph, {}});
  std::vector<Flow> condensed(condensation.problem().graph.edge_count());
  for (EdgeId id = 0; id < condensed.size(); ++id)
    condensed[id] = weights[condensation.original_edge(id)];
  std::vector<EdgeId> edges =
      heaviest_antichain(condensation.problem().graph, condensed, budget).edges;
  for (EdgeId& id : edges) id = condensation.original_edge(id);
  return edges;
}

}  // namespace

std::vector<Route> antichain_safe_paths(const FlowGraph& graph, const std::vector<Route>& safe,
                                        Budget& budget) {
  if (safe.size() <= 1) return safe;
  std::vector<Flow> length(graph.edge_count());
  std::vector<const Route*> longest(graph.edge_count());
  for (const Route& route : safe) {
    for (const EdgeId id : route) {
      // An edge whose low end is 0 need not be used, and belongs in no antichain.
      if (graph.edge(id).low == 0 || length[id] >= static_cast<Flow>(route.size())) continue;
      length[id] = static_cast<Flow>(route.size());
      longest[id] = &route;
    }
  }
  std::vector<Route> chosen;
  for (const EdgeId id : heaviest_antichain_of_any(graph, length, budget))
    chosen.push_back(*longest[id]);
  return chosen;
}

std::vector<Route> longest_independent_paths(const FlowGraph& graph, const std::vector<Route>& safe,
                                             Budget& budget) {
  std::vector<Route> chosen;
  for (const EdgeId index : heaviest_independent(graph, safe, true, budget).edges)
    chosen.push_back(safe[index]);
  return chosen;
}

// A route is in one piece, so it fits on a path with another once each of its edges does.
std::optional<std::pair<Route, Route>> find_dependent(const FlowGraph& graph,
                                                      const std::vector<Route>& routes) {
  const Flags live = live_edges(graph);
  for (auto route = routes.begin(); route != routes.end(); ++route) {
    Flags allowed(graph.edge_count());
    for (const EdgeId id : *route) allowed[id] = 1;
    for (const bool forward : {false, true}) {
      Flags is_reached(graph.node_count());
      is_reached[forward ? graph.edge(route->back()).head : graph.edge(route->front()).tail] = 1;
      for (NodeId step = 0; step < graph.node_count(); ++step) {
        const NodeId node = forward ? step : graph.sink() - step;
        for (const EdgeId id : forward ? graph.out(node) : graph.in(node)) {
          const Edge& edge = graph.edge(id);
          if (is_reached[node] != 0 && live[id] != 0)
            allowed[id] = is_reached[forward ? edge.head : edge.tail] = 1;
        }
      }
    }
    for (auto other = route + 1; other != routes.end(); ++other) {
      if (std::ranges::all_of(*other, [&](EdgeId id) { return allowed[id] != 0; }))
        return std::pair(*route, *other);
    }
  }
  return {};
}

std::size_t count_independent_paths(const FlowGraph& graph, const std::vector<Route>& safe,
                                    Budget& budget) {
  return heaviest_independent(graph, safe, false, budget).edges.size();
}

}  // namespace mfd
