#include "mfd/core/model/strands.hpp"

#include <set>

#include "mfd/core/graph/paths.hpp"

namespace mfd {

OrientedSegment segment_of(const Instance& instance, const NodeTags& tags, NodeId node) {
  if (!instance.has_both_strands())
    return {instance.input.names[node], tags.facts(node).has<Reversed>(), false};
  const bool is_second = tags.facts(node).has<MirrorOf>();
  std::string_view name =
      instance.input.names[is_second ? instance.problem.node_mirrors[node] : node];
  if (name.size() > 1 && name.ends_with('+')) name.remove_suffix(1);
  return {name, is_second, is_second};
}

std::vector<FlowSum> fitted_weights(const Instance& instance, const Decomposition& paths) {
  std::vector<FlowSum> fitted = sums_on_edges(paths, instance.input.edges.size());
  instance.problem.mirrors.add_up(fitted);
  return fitted;
}

void prefer_forward_strand(const Instance& instance, Decomposition& paths) {
  if (!instance.has_both_strands()) return;
  const NodeTags tags(instance.input);
  for (WeightedPath& path : paths) {
    double forward = 0;
    for (const NodeId node : instance.input.nodes_of(path.route))
      forward += (tags.facts(node).has<Reversed>() ? -1 : 1) *
                 static_cast<double>(tags.facts(node).length.value_or(1));
    if (forward < 0) path.route = instance.problem.mirrors.image(path.route);
  }
}

std::vector<EdgeId> ends_at_second_cut(const Instance& instance) {
  if (!instance.has_both_strands()) return {};
  const InputGraph& input = instance.input;
  const NodeTags tags(input);
  std::vector<std::pair<std::string_view, std::string_view>> cuts;
  for (NodeId node = 0; node < input.node_count(); ++node) {
    for (const Overlap& link : tags.cut_links(node))
      cuts.emplace_back(link.tail, input.names[node]);
  }
  // The links of one cut all share their head, or all their tail.
  std::array<std::set<std::string_view>, 2> tails;
  std::array<std::set<std::string_view>, 2> heads;
  for (const auto& [tail, head] : cuts) {
    const bool is_second = tail != cuts.front().first && head != cuts.front().second;
    tails[is_second ? 1 : 0].insert(tail);
    heads[is_second ? 1 : 0].insert(head);
  }
  const auto is_only_second = [&](const auto& names, NodeId node) {
    return names[1].contains(input.names[node]) && !names[0].contains(input.names[node]);
  };
  const FlowGraph& graph = instance.problem.graph;
  std::vector<EdgeId> ends;
  std::ranges::copy_if(graph.out(FlowGraph::source), std::back_inserter(ends),
                       [&](EdgeId id) { return is_only_second(heads, input.edges[id].tail); });
  std::ranges::copy_if(graph.in(graph.sink()), std::back_inserter(ends),
                       [&](EdgeId id) { return is_only_second(tails, input.edges[id].head); });
  return ends;
}

void check_strands_agree(const Instance& instance, std::span<const std::string_view> measured) {
  const InputGraph& graph = instance.input;
  for (EdgeId id = 0; instance.has_both_strands() && id < graph.measurable_count(); ++id) {
    const EdgeId first = instance.problem.mirrors.first(id);
    if (graph.edges[id].low != graph.edges[first].low ||
        graph.edges[id].high != graph.edges[first].high ||
        (id < measured.size() && measured[id] != measured[first]))
      throw InvalidGraph(
          graph.describe_edge(id) +
              " and its mirror image share one measurement; give both the same weight",
          id);
  }
}

}  // namespace mfd
