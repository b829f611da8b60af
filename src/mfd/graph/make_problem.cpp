#include "mfd/graph/make_problem.hpp"

#include <algorithm>

#include "mfd/graph/decimal.hpp"

namespace mfd {
namespace {

struct NodeState {
  EdgeId first_out = none;
  std::uint32_t edges_awaited = 0;
  NodeId position = FlowGraph::source;
  NodeId next_ready = none;
};

/// Each node that sorting left over has an edge from another, so walking back closes a cycle.
[[noreturn]] void report_cycle(const InputGraph& input, const std::vector<NodeState>& nodes) {
  std::vector<EdgeId> entry(nodes.size(), none);
  NodeId node = 0;
  for (EdgeId id = 0; id < input.edges.size(); ++id) {
    if (nodes[input.edges[id].tail].edges_awaited == 0) continue;
    node = input.edges[id].tail;
    entry[input.edges[id].head] = id;
  }
  for (Flags seen(nodes.size()); seen[node] == 0; node = input.edges[entry[node]].tail)
    seen[node] = 1;
  Route cycle{entry[node]};
  while (input.edges[cycle.back()].tail != node)
    cycle.push_back(entry[input.edges[cycle.back()].tail]);
  std::reverse(cycle.begin(), cycle.end());
  std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end()), cycle.end());
  throw InvalidGraph("cycle " + input.describe_nodes(input.nodes_of(cycle)) +
                         "; remove one of its edges, since the graph must be acyclic",
                     *std::max_element(cycle.begin(), cycle.end()));
}

FlowGraph sort_and_merge_ends(const InputGraph& input) {
  std::vector<NodeState> nodes(input.node_count());
  std::vector<EdgeId> next_out(input.edges.size());
  for (EdgeId id = 0; id < input.edges.size(); ++id) {
    next_out[id] = std::exchange(nodes[input.edges[id].tail].first_out, id);
    ++nodes[input.edges[id].head].edges_awaited;
  }
  NodeId ready = none;
  for (NodeId node = 0; node < nodes.size(); ++node) {
    if (nodes[node].edges_awaited == 0) nodes[node].next_ready = std::exchange(ready, node);
  }
  NodeId next_position = 1;
  std::size_t edges_passed = 0;
  while (ready != none) {
    const NodeState& node = nodes[ready];
    ready = node.next_ready;
    for (EdgeId id = node.first_out; id != none; id = next_out[id], ++edges_passed) {
      NodeState& head = nodes[input.edges[id].head];
      if (--head.edges_awaited > 0) continue;
      head.position = head.first_out == none ? none : next_position++;
      head.next_ready = std::exchange(ready, input.edges[id].head);
    }
  }
  if (edges_passed < input.edges.size()) report_cycle(input, nodes);
  std::vector<Edge> edges = input.edges;
  for (Edge& edge : edges) {
    edge.tail = nodes[edge.tail].position;
    edge.head = std::min(nodes[edge.head].position, next_position);
  }
  return {next_position + 1, std::move(edges)};
}

std::vector<Subpath> resolve_subpaths(const InputGraph& input) {
  std::vector<Subpath> subpaths;
  if (input.subpaths.empty()) return subpaths;
  const EdgeFinder finder(input.edges);
  std::size_t edges_named = 0;
  for (std::uint32_t index = 0; index < input.subpaths.size(); ++index) {
    const NodeList& nodes = input.subpaths[index];
    if (nodes.size() < 2)
      throw InvalidGraph("a subpath needs at least two nodes; extend or remove it", none, index);
    Subpath& subpath = subpaths.emplace_back();
    for (std::size_t at = 1; at < nodes.size(); ++at) {
      const auto step = finder.between(nodes[at - 1], nodes[at]);
      if (step.empty()) {
        throw InvalidGraph("subpath " + input.describe_nodes(nodes) + " steps along " +
                               input.describe_nodes({nodes[at - 1], nodes[at]}) +
                               ", which is no edge; correct or remove it",
                           none, index);
      }
      if ((edges_named += step.size()) > max_subpath_edges) {
        throw InvalidGraph("the subpaths pass the limit of " + std::to_string(max_subpath_edges) +
                               " edges in all, parallel ones included; drop some",
                           none, index);
      }
      subpath.emplace_back(step.begin(), step.end());
    }
  }
  return subpaths;
}

}  // namespace

Problem make_problem(const InputGraph& input) {
  return {sort_and_merge_ends(input), resolve_subpaths(input)};
}

void check_conservation(const InputGraph& input, const FlowGraph& graph) {
  if (input.intervals) return;
  std::vector<FlowSum> surplus(graph.node_count());
  for (const Edge& edge : graph.edges()) {
    surplus[edge.head] += edge.low;
    surplus[edge.tail] -= edge.low;
  }
  for (NodeId node = 1; node < graph.sink(); ++node) {
    if (surplus[node] == 0) continue;
    FlowSum entering = 0;

    for (const EdgeId id : graph.in(node)) entering += graph.edge(id).low;
    const FlowSum leaving = entering - surplus[node];
    const EdgeId first = graph.in(node).front();
    throw InvalidGraph("flow is not conserved at node " +
                           input.describe_node(input.edges[first].head) + ": " +
                           decimal_text(entering, input.decimals) + " in, " +
                           decimal_text(leaving, input.decimals) +
                           " out; pass measured weights through mfd-correct first",
                       first);
  }
}

}  // namespace mfd
