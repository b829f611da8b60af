#include "mfd/exact/certify/levels.hpp"

#include "mfd/exact/bound/anchors.hpp"
#include "mfd/exact/bound/condensation.hpp"
#include "mfd/exact/reduce/parts.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"

namespace mfd {
namespace {

/// An acyclic graph of merged nodes.
struct MergedNodes {
  FlowGraph graph;
  /// For each node of the problem; `none` if no path can pass it.
  std::vector<NodeId> node_of;
};

// A certificate forgets the edges that it contracts. So intervals stay as they are, and so do the
// two ends of a subpath, whose other steps follow from those that are left.
MergedNodes merge_nodes(const Problem& problem) {
  const FlowGraph& graph = problem.graph;
  std::optional<Condensation> condensation;
  if (!graph.is_acyclic() || !graph.is_exact()) condensation.emplace(Problem{graph, {}});
  const auto condensed = [&](NodeId node) {
    return condensation ? condensation->node_of(node) : node;
  };
  Problem acyclic{condensation ? condensation->problem().graph : graph, {}};
  if (!problem.subpaths.empty()) acyclic.contractible.assign(acyclic.graph.edge_count(), 1);
  for (const Subpath& subpath : problem.subpaths) {
    for (const EdgeId step : {subpath.front().front(), subpath.back().front()}) {
      for (const NodeId node : {graph.edge(step).tail, graph.edge(step).head}) {
        for (const EdgeId id : acyclic.graph.incident(condensed(node)))
          acyclic.contractible[id] = 0;
      }
    }
  }
  const Reduction reduction(acyclic, acyclic.graph.is_exact());
  MergedNodes merged{reduction.reduced().graph, std::vector<NodeId>(graph.node_count(), none)};
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (condensed(node) != none) merged.node_of[node] = reduction.reduced_node(condensed(node));
  }
  merged.node_of.back() = merged.graph.sink();
  return merged;
}

/// 1 for the nodes that an edge of the antichain leads to.
Flags nodes_after(const std::vector<EdgeId>& antichain, const FlowGraph& graph) {
  Flags is_after(graph.node_count());
  is_after.back() = 1;
  for (const EdgeId id : antichain) is_after[graph.edge(id).head] = 1;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    for (const EdgeId id : graph.out(node)) is_after[graph.edge(id).head] |= is_after[node];
  }
  return is_after;
}

/// Numbers the nodes of the open parts from 1, and leaves `none` for all others.
std::vector<NodeId> number_open_parts(const MergedNodes& merged,
                                      const std::vector<EdgeId>& antichain, const FlowGraph& whole,
                                      const Decomposition& paths,
                                      std::vector<Levels::OpenPart>& open) {
  const FlowGraph& graph = merged.graph;
  const Partition partition = split_into_parts({graph, {}});
  const auto direct = static_cast<std::uint32_t>(partition.parts.size());
  std::vector<std::uint32_t> part_of(graph.node_count(), direct);
  for (std::uint32_t part = 0; part < direct; ++part) {
    for (const EdgeId id : partition.parts[part].whole_edge) part_of[graph.edge(id).head] = part;
  }
  part_of.back() = direct;
  std::vector<std::size_t> path_counts(direct + 1);
  std::vector<std::size_t> widths(direct + 1);
  for (const WeightedPath& path : paths) {
    std::uint32_t part = direct;
    for (const EdgeId id : path.route)
      part = std::min(part, part_of[merged.node_of[whole.edge(id).head]]);
    ++path_counts[part];
  }
  for (const EdgeId id : antichain)
    ++widths[std::min(part_of[graph.edge(id).tail], part_of[graph.edge(id).head])];
  if (widths.back() < path_counts.back()) throw Abandoned(beyond_certificates);
  std::vector<NodeId> levels(graph.node_count(), none);
  NodeId last = 0;
  for (std::uint32_t part = 0; part < direct; ++part) {
    if (widths[part] >= path_counts[part]) continue;
    open.push_back({partition.parts[part].problem.graph.sink() - 1, path_counts[part]});
    for (const EdgeId id : partition.parts[part].whole_edge) {  // in the order of their tails
      const NodeId tail = graph.edge(id).tail;
      if (tail != FlowGraph::source && levels[tail] == none) levels[tail] = ++last;
    }
  }
  return levels;
}

}  // namespace

Levels choose_levels(const Problem& problem, const Decomposition& paths, Budget& budget) {
  Levels levels{std::vector<NodeId>(problem.graph.node_count()), {}};
  levels.of_node.back() = 1;
  if (paths.empty() || (paths.size() == 1 && problem.graph.edge_count() == problem.graph.sink() &&
                        problem.is_plain()))
    return levels;
  const MergedNodes merged = merge_nodes(problem);
  const std::vector<EdgeId> antichain = edge_anchors(merged.graph, budget).edges;
  const Flags is_after = nodes_after(antichain, merged.graph);
  const std::vector<NodeId> inner =
      antichain.size() >= paths.size()
          ? std::vector<NodeId>(merged.graph.node_count(), none)
          : number_open_parts(merged, antichain, problem.graph, paths, levels.parts);
  NodeId top = 1;
  for (const Levels::OpenPart& part : levels.parts) top += part.level_count;
  // No edge leads down if a node that no path passes is at the top where the source reaches it.
  std::vector<EdgeId> reached_by;
  for (NodeId node = 1; node < problem.graph.node_count(); ++node) {
    if (const NodeId own = merged.node_of[node]; own != none) {
      levels.of_node[node] = inner[own] != none ? inner[own] : is_after[own] * top;
      continue;
    }
    if (reached_by.empty()) reached_by = search_tree(problem.graph, FlowGraph::source, true);
    levels.of_node[node] = reached_by[node] != none ? top : 0;
  }
  return levels;
}

}  // namespace mfd
