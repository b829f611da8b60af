#include "mfd/exact/heuristic/first_decomposition.hpp"

#include "mfd/exact/heuristic/bridged_flow.hpp"

namespace mfd {
namespace {

std::variant<BridgedFlow, Conflict> find_bridged_flow(const Problem& problem, Budget& budget) {
  const FlowGraph& graph = problem.graph;
  BridgedFlow flow{graph.edges(), {}};
  auto found = find_feasible_flow(graph, budget);
  if (!problem.subpaths.empty() && !std::holds_alternative<Conflict>(found)) {
    for (const Subpath& chain : chain_subpaths(graph, problem.subpaths)) {
      if (auto full = flow.set_aside(chain)) return Conflict{{}, std::move(*full), true};
    }
    found = find_feasible_flow(FlowGraph(graph.node_count(), flow.edges), budget);
    if (auto* conflict = std::get_if<Conflict>(&found)) {
      conflict->involves_subpaths = true;
      std::erase_if(conflict->demanding, [&](EdgeId id) { return id >= graph.edge_count(); });
      std::erase_if(conflict->limiting, [&](EdgeId id) { return id >= graph.edge_count(); });
    }
  }
  if (auto* conflict = std::get_if<Conflict>(&found)) return std::move(*conflict);
  flow.fix(std::get<std::vector<Flow>>(found));
  return flow;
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
  return std::get<BridgedFlow>(std::move(flow)).decompose(problem.graph, budget);
}

}  // namespace mfd
