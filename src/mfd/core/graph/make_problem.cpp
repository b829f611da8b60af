#include "mfd/core/graph/make_problem.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/components.hpp"
#include "mfd/core/graph/sequence_trie.hpp"
#include "mfd/core/graph/unlimited_edges.hpp"

namespace mfd {
namespace {

struct NodeState {
  EdgeId first_out = none;
  std::uint32_t edges_awaited = 0;
  NodeId position = FlowGraph::source;
  NodeId next_ready = none;
};

/// Each node that sorting left over has an edge from another, so walking back closes a cycle.
[[noreturn]] void report_cycle(const InputGraph& input, const std::vector<Edge>& edges,
                               const std::vector<NodeState>& nodes) {
  std::vector<EdgeId> entry(nodes.size(), none);
  NodeId node = 0;
  for (EdgeId id = 0; id < edges.size(); ++id) {
    if (nodes[edges[id].tail].edges_awaited == 0) continue;
    node = edges[id].tail;
    entry[edges[id].head] = id;
  }
  Route cycle = cycle_from(node, edges, entry, false);
  std::erase_if(cycle, [&](EdgeId id) { return input.role(id) != Role::edge; });
  throw InvalidGraph("cycle " + input.describe_nodes(input.nodes_of(cycle)) +
                         "; allow walks with --cycles, or remove one of its edges",
                     *std::max_element(cycle.begin(), cycle.end()));
}

/// Gives each weighted node a second node, at which its out-edges start, and adds one more source
/// and sink for the extra starts and ends. Returns the number of nodes.
NodeId unfold_extras(const InputGraph& input, std::vector<Edge>& edges) {
  const NodeId source = input.node_count();
  const NodeId sink = source + 1;
  NodeId count = sink + 1;
  std::vector<NodeId> exit(input.node_count());
  std::iota(exit.begin(), exit.end(), 0);
  for (EdgeId id = input.edge_count(); id < edges.size(); ++id) {
    Edge& edge = edges[id];
    if (input.role(id) == Role::node) edge.head = exit[edge.tail] = count++;
    if (input.role(id) == Role::start) edge.tail = source;
    if (input.role(id) == Role::end) edge = {exit[edge.tail], sink, edge.low, edge.high};
  }
  for (EdgeId id = 0; id < input.edge_count(); ++id) edges[id].tail = exit[edges[id].tail];
  return count;
}

Problem sort_and_merge_ends(const InputGraph& input) {
  std::vector<Edge> edges = input.edges;
  std::vector<NodeState> nodes(input.extras.empty() ? input.node_count()
                                                    : unfold_extras(input, edges));
  std::vector<EdgeId> next_out(edges.size());
  for (EdgeId id = 0; id < edges.size(); ++id) {
    next_out[id] = std::exchange(nodes[edges[id].tail].first_out, id);
    ++nodes[edges[id].head].edges_awaited;
  }
  NodeId ready = none;
  for (NodeId node = 0; node < nodes.size(); ++node) {
    if (nodes[node].edges_awaited == 0) nodes[node].next_ready = std::exchange(ready, node);
  }
  NodeId next_position = 1;
  const auto place = [&](NodeState& node) {
    node.position = node.first_out == none ? none : next_position++;
  };
  std::size_t edges_passed = 0;
  while (ready != none) {
    const NodeState& node = nodes[ready];
    ready = node.next_ready;
    for (EdgeId id = node.first_out; id != none; id = next_out[id], ++edges_passed) {
      NodeState& head = nodes[edges[id].head];
      if (--head.edges_awaited > 0) continue;
      place(head);
      head.next_ready = std::exchange(ready, edges[id].head);
    }
  }
  const bool has_cycles = edges_passed < edges.size();
  if (has_cycles && !input.allows_cycles) report_cycle(input, edges, nodes);
  for (NodeId node = 0; has_cycles && node < nodes.size(); ++node) {
    if (nodes[node].edges_awaited > 0) place(nodes[node]);
  }
  for (Edge& edge : edges) {
    edge.tail = nodes[edge.tail].position;
    edge.head = std::min(nodes[edge.head].position, next_position);
  }
  Problem problem;
  problem.cap = cap_unlimited_edges(edges, next_position, input);
  problem.graph = FlowGraph(next_position + 1, std::move(edges));
  if (has_cycles) problem.graph = sorted_by_components(problem.graph);
  return problem;
}

/// A path that contains a subpath contains each run of its nodes, so those runs ask for nothing
/// more.
void drop_nested(const std::vector<NodeList>& lists, std::vector<Subpath>& subpaths) {
  constexpr std::size_t few = 16;  // cheaper to keep than to compare
  if (lists.size() <= few) return;
  const SequenceTrie trie(lists);
  Flags is_inside(trie.prefixes().size());
  for (const SequenceTrie::Prefix& prefix : trie.prefixes())
    is_inside[prefix.parent] = is_inside[prefix.suffix] = 1;
  std::vector<Subpath> maximal;
  for (std::size_t index = 0; index < lists.size(); ++index) {
    if (std::exchange(is_inside[trie.state_of(index)], 1) == 0)
      maximal.push_back(std::move(subpaths[index]));
  }
  subpaths = std::move(maximal);
}

}  // namespace

std::vector<Subpath> resolve_subpaths(const InputGraph& input, bool& has_gaps) {
  std::vector<Subpath> subpaths;
  if (input.subpaths.empty()) return subpaths;
  const EdgeFinder finder(input.given_edges());
  const ExtraFinder extras(input);
  std::size_t edges_named = 0;
  for (std::uint32_t index = 0; index < input.subpaths.size(); ++index) {
    const NodeList& nodes = input.subpaths[index];
    if (nodes.size() < 2)
      throw InvalidGraph("a subpath needs at least two nodes; extend or remove it", none, index);
    Subpath& subpath = subpaths.emplace_back();
    for (std::size_t at = 1; at < nodes.size(); ++at) {
      const EdgeId before = extras.find(Role::node, nodes[at - 1]);
      const EdgeId after = extras.find(Role::node, nodes[at]);
      const bool is_free = input.subpaths_ask_only_nodes && before != none && after != none;
      const auto step =
          is_free ? std::span<const EdgeId>() : finder.between(nodes[at - 1], nodes[at]);
      if (before != none && (at > 1 || step.empty())) subpath.push_back({before});
      if (step.empty() && before != none && after != none) {
        has_gaps = true;
        if (at + 1 == nodes.size()) subpath.push_back({after});
        continue;
      }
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

Problem make_problem(const InputGraph& input) {
  Problem problem = sort_and_merge_ends(input);
  problem.node_mirrors = mirror_nodes(input);
  problem.mirrors = mirror_edges(input, problem.node_mirrors);
  problem.subpaths = resolve_subpaths(input, problem.has_gaps);
  drop_nested(input.subpaths, problem.subpaths);
  return problem;
}

void check_conservation(const InputGraph& input, const FlowGraph& graph) {
  const NodeId node = input.intervals ? none : find_unbalanced_node(graph);
  if (node == none) return;
  const auto amount = [&](std::span<const EdgeId> side, const char* direction) {
    FlowSum flow = 0;
    for (const EdgeId id : side) flow += graph.edge(id).low;
    return decimal_text(flow, input.decimals) +
           (input.role(side.front()) == Role::node ? " on the node" : direction);
  };
  const EdgeId first = graph.in(node).front();
  throw InvalidGraph(
      "flow is not conserved at node " + input.describe_node(input.edges[first].head) + ": " +
          amount(graph.in(node), " in") + ", " + amount(graph.out(node), " out") +
          "; give measured weights to mfd-fit, or pass them through mfd-correct first",
      first);
}

}  // namespace mfd
