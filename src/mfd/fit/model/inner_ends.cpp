#include "mfd/fit/model/inner_ends.hpp"

#include <set>

#include "mfd/core/graph/components.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/fit/model/drift.hpp"
#include "mfd/fit/model/tuning.hpp"

namespace mfd {
namespace {

/// Follows a dead end from its start, and gives the node at which another way joins it, with the
/// bases up to there. That is the sink if the dead end is too long to be an error.
std::pair<NodeId, double> end_of_tip(const FlowGraph& graph, const std::vector<double>& lengths,
                                     EdgeId id) {
  for (double length = lengths[id]; length < tuning::longest_tip; length += lengths[id]) {
    const NodeId node = graph.edge(id).head;
    if (node == graph.sink() || graph.in(node).size() > 1) return {node, length};
    id = graph.out(node).front();
  }
  return {graph.sink(), 0};
}

}  // namespace

std::vector<std::pair<EdgeId, double>> find_inner_ends(const Instance& instance) {
  const FlowGraph& graph = instance.problem.graph;
  const std::vector<double> lengths = own_lengths(instance.input);
  Components components;
  components.find(graph, [](EdgeId) { return true; });
  std::vector<double> before(components.count() + 1);
  std::vector<double> after(components.count() + 1);
  const auto part = [&](NodeId node) { return std::min(components.of(node), components.count()); };
  // A walk can pass all of a strongly connected component.
  std::vector<double> inside(components.count() + 1);
  std::vector<EdgeId> between;
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    if (components.of(edge.tail) == none) continue;
    part(edge.tail) == part(edge.head) ? void(inside[part(edge.tail)] += lengths[id])
                                       : between.push_back(id);
  }
  std::ranges::sort(between, {}, [&](EdgeId id) { return part(graph.edge(id).tail); });
  for (const EdgeId id : between) {
    const std::uint32_t tail = part(graph.edge(id).tail);
    const std::uint32_t head = part(graph.edge(id).head);
    before[head] = std::max(before[head], before[tail] + lengths[id] + inside[head]);
  }
  for (auto id = between.rbegin(); id != between.rend(); ++id) {
    const std::uint32_t tail = part(graph.edge(*id).tail);
    const std::uint32_t head = part(graph.edge(*id).head);
    after[tail] = std::max(after[tail], after[head] + lengths[*id] + inside[tail]);
  }
  const double longest = after[part(FlowGraph::source)];
  std::vector<std::pair<EdgeId, double>> inner;
  for (const EdgeId id : between) {
    const Edge& edge = graph.edge(id);
    // With both strands the longest way may turn at an inverted repeat, and run back to where it
    // began. So a start is measured only against the ways that join it.
    if (instance.has_both_strands()) {
      if (edge.tail != FlowGraph::source || instance.input.role(id) == Role::start) continue;
      const auto [join, own] = end_of_tip(graph, lengths, id);
      const double missed = before[part(join)] - own;
      if (join == graph.sink() || missed <= tuning::spread_of_ends) continue;
      for (const EdgeId copy : {id, instance.problem.mirrors[id]})
        inner.emplace_back(copy, missed / longest);
      continue;
    }
    const double missed = longest - before[part(edge.tail)] - lengths[id] - after[part(edge.head)];
    if ((edge.tail == FlowGraph::source || edge.head == graph.sink()) &&
        missed > tuning::spread_of_ends)
      inner.emplace_back(id, missed / longest);
  }
  return inner;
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

}  // namespace mfd
