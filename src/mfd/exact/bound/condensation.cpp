#include "mfd/exact/bound/condensation.hpp"

namespace mfd {

Condensation::Condensation(const Problem& problem) : own_edge_(problem.graph.edge_count(), none) {
  const FlowGraph& graph = problem.graph;
  const Flags live = live_edges(graph);
  components_.find(graph, [&](EdgeId id) { return live[id] != 0; });
  const auto from = [&](EdgeId id) { return components_.of(graph.edge(id).tail); };
  const auto to = [&](EdgeId id) { return components_.of(graph.edge(id).head); };
  std::vector<Edge> edges;
  Flags needs_a_visit(components_.count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (live[id] == 0) continue;
    if (from(id) == to(id)) {
      needs_a_visit[from(id)] |= graph.edge(id).low > 0 ? 1 : 0;
      continue;
    }
    own_edge_[id] = static_cast<EdgeId>(edges.size());
    original_edge_.push_back(id);
    edges.push_back({from(id), to(id), graph.edge(id).low, graph.edge(id).high});
  }
  problem_.graph = FlowGraph(std::max<NodeId>(components_.count(), 2), std::move(edges));

  const auto ways_into = [&](NodeId node) {
    return EdgeSet(problem_.graph.in(node).begin(), problem_.graph.in(node).end());
  };
  const auto is_needed = [&](EdgeId id) { return problem_.graph.edge(id).low > 0; };
  for (NodeId node = 0; node < components_.count(); ++node) {
    if (needs_a_visit[node] != 0 && std::ranges::none_of(problem_.graph.incident(node), is_needed))
      problem_.subpaths.push_back({ways_into(node)});
  }
  // The edges of a step share their tail or their head. If one of them lies inside a component, all
  // that is left of the step is a visit there.
  for (const Subpath& subpath : problem.subpaths) {
    Subpath& steps = problem_.subpaths.emplace_back();
    for (const EdgeSet& set : subpath) {
      EdgeSet step;
      for (const EdgeId id : set) {
        if (own_edge_[id] != none) step.push_back(own_edge_[id]);
      }
      const auto inside = std::ranges::find_if(
          set, [&](EdgeId id) { return live[id] != 0 && own_edge_[id] == none; });
      if (inside != set.end()) step = ways_into(from(*inside));
      if (steps.empty() || steps.back() != step) steps.push_back(std::move(step));
    }
  }
}

Decomposition Condensation::project(const CountedWalks& walks) const {
  CountedWalks projected;
  for (const CountedWalk& walk : walks) projected.push_back(walk.renamed(own_edge_));
  return as_paths(problem_.graph, projected);
}

}  // namespace mfd
