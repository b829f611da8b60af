#include "mfd/heuristic/first_decomposition.hpp"

#include <algorithm>

#include "mfd/graph/paths.hpp"
#include "mfd/heuristic/bridges.hpp"
#include "mfd/heuristic/greedy_width.hpp"
#include "mfd/reduce/parts.hpp"
#include "mfd/reduce/y_to_v.hpp"

namespace mfd {
namespace {

/// A conserved flow on the graph's edges, followed by a bridge edge for each route in `bridges`.
struct BridgedFlow {
  std::vector<Edge> edges;
  std::vector<Route> bridges;
};

/// Moves one unit of each chain onto its bridge. Where a step has no room left, returns its edges.
std::optional<EdgeSet> set_units_aside(const Problem& problem, BridgedFlow& flow) {
  for (const Subpath& chain : chain_subpaths(problem)) {
    Route& route = flow.bridges.emplace_back();
    for (const EdgeSet& step : chain) {
      // Serving a low end first leaves parallel edges the widest range together.
      const EdgeId id = *std::max_element(step.begin(), step.end(), [&](EdgeId a, EdgeId b) {
        return std::pair(flow.edges[a].low, flow.edges[a].high) <
               std::pair(flow.edges[b].low, flow.edges[b].high);
      });
      Edge& edge = flow.edges[id];
      if (edge.high == 0) return step;
      edge.low = std::max<Flow>(edge.low - 1, 0);
      --edge.high;
      route.push_back(id);
    }
    flow.edges.push_back({flow.edges[route.front()].tail, flow.edges[route.back()].head, 1, 1});
  }
  return {};
}

std::variant<BridgedFlow, Conflict> find_bridged_flow(const Problem& problem, Budget& budget) {
  const FlowGraph& graph = problem.graph;
  BridgedFlow flow{graph.edges(), {}};
  auto found = find_feasible_flow(graph, budget);
  if (!problem.subpaths.empty() && !std::holds_alternative<Conflict>(found)) {
    if (auto full = set_units_aside(problem, flow)) return Conflict{{}, std::move(*full), true};
    found = find_feasible_flow(FlowGraph(graph.node_count(), flow.edges), budget);
    if (auto* conflict = std::get_if<Conflict>(&found)) {
      conflict->involves_subpaths = true;
      std::erase_if(conflict->demanding, [&](EdgeId id) { return id >= graph.edge_count(); });
      std::erase_if(conflict->limiting, [&](EdgeId id) { return id >= graph.edge_count(); });
    }
  }
  if (auto* conflict = std::get_if<Conflict>(&found)) return std::move(*conflict);
  const std::vector<Flow>& values = std::get<std::vector<Flow>>(found);
  for (EdgeId id = 0; id < values.size(); ++id)
    flow.edges[id].low = flow.edges[id].high = values[id];
  return flow;
}

/// A bridge of one unit would cost a path of its own, so each takes all that its route has left.
void widen_bridges(BridgedFlow& flow) {
  const std::size_t first_bridge = flow.edges.size() - flow.bridges.size();
  for (std::size_t index = 0; index < flow.bridges.size(); ++index) {
    Flow spare = max_flow;
    for (const EdgeId id : flow.bridges[index]) spare = std::min(spare, flow.edges[id].low);
    for (const EdgeId id : flow.bridges[index]) flow.edges[id].high = flow.edges[id].low -= spare;
    flow.edges[first_bridge + index].high = flow.edges[first_bridge + index].low += spare;
  }
}

Decomposition decompose_exact(const Problem& problem, Budget& budget) {
  const Reduction reduction(problem);
  Partition partition = split_into_parts(reduction.reduced());
  Decomposition paths = std::move(partition.direct);
  for (const Part& part : partition.parts)
    part.lift(greedy_width(part.problem.graph, budget), paths);
  reduction.expand(paths);
  return paths;
}

Decomposition decompose_bridged(const FlowGraph& graph, BridgedFlow flow, Budget& budget) {
  widen_bridges(flow);
  Decomposition paths =
      decompose_exact({FlowGraph(graph.node_count(), std::move(flow.edges)), {}}, budget);
  if (flow.bridges.empty()) return paths;
  for (WeightedPath& path : paths) {
    Route route;
    for (const EdgeId id : path.route) {
      if (id < graph.edge_count()) {
        route.push_back(id);
      } else {
        const Route& bridge = flow.bridges[id - graph.edge_count()];
        route.insert(route.end(), bridge.begin(), bridge.end());
      }
    }
    path.route = std::move(route);
  }
  merge_equal_routes(paths);
  return paths;
}

}  // namespace

std::optional<Conflict> find_conflict(const Problem& problem, Budget& budget) {
  auto flow = find_bridged_flow(problem, budget);
  if (auto* conflict = std::get_if<Conflict>(&flow)) return std::move(*conflict);
  return {};
}

std::variant<Decomposition, Conflict> first_decomposition(const Problem& problem, Budget& budget) {
  auto flow = find_bridged_flow(problem, budget);
  if (auto* conflict = std::get_if<Conflict>(&flow)) return std::move(*conflict);
  return decompose_bridged(problem.graph, std::get<BridgedFlow>(std::move(flow)), budget);
}

}  // namespace mfd
