#include "mfd/core/graph/verify.hpp"

#include <algorithm>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/make_problem.hpp"
#include "mfd/core/graph/paths.hpp"
#include "mfd/core/graph/sequence_trie.hpp"

namespace mfd {
namespace {

using Fault = std::optional<std::string>;

constexpr std::uint8_t has_in_edge = 1;
constexpr std::uint8_t has_out_edge = 2;

Fault weight_fault(const InputGraph& graph, Flow weight) {
  if (weight < 1) return "has a weight that is not positive";
  if (graph.weights.empty() ||
      std::binary_search(graph.weights.begin(), graph.weights.end(), weight))
    return {};
  return "has weight " + decimal_text(weight, graph.decimals) + ", which is not an allowed weight";
}

/// Adds the path's weight to `carried` on the way.
Fault route_fault(const InputGraph& graph, const Flags& roles, const WeightedPath& path,
                  std::vector<FlowSum>& carried) {
  const Route& route = path.route;
  if (route.empty()) return "has no edge";
  NodeId at = none;
  for (const EdgeId id : route) {
    if (id >= graph.edges.size()) return "uses an edge that is not in the graph";
    if (at != none && graph.edges[id].tail != at)
      return "breaks off at node " + graph.describe_node(at);
    at = graph.edges[id].head;
    carried[id] += path.weight;
  }
  const NodeId first = graph.edges[route.front()].tail;
  if ((roles[first] & has_in_edge) != 0 && graph.role(route.front()) != Role::start)
    return "starts at " + graph.describe_node(first) + ", which is not a source";
  if ((roles[at] & has_out_edge) != 0 && graph.role(route.back()) != Role::end)
    return "ends at " + graph.describe_node(at) + ", which is not a sink";
  return {};
}

/// A route has to hold the weight of each node that it passes, and nothing else but its own ends.
Fault extras_fault(const InputGraph& graph, const ExtraFinder& extras, const Route& route) {
  Route edges = route;
  std::erase_if(edges, [&](EdgeId id) { return graph.role(id) != Role::edge; });
  if (extras.complete(graph.edges[route.front()].tail, std::move(edges)) == route) return {};
  return "does not pass its nodes in order";
}

Fault sum_fault(const InputGraph& graph, const std::vector<FlowSum>& carried) {
  for (EdgeId id = 0; id < graph.edges.size(); ++id) {
    const Edge& edge = graph.edges[id];
    if (edge.low <= carried[id] && (carried[id] <= edge.high || edge.is_unlimited())) continue;
    std::string wanted = decimal_text(edge.low, graph.decimals);
    if (edge.high > edge.low)
      wanted += ".." + (edge.is_unlimited() ? "inf" : decimal_text(edge.high, graph.decimals));
    return "the paths sum to " + decimal_text(carried[id], graph.decimals) +
           (id < graph.edge_count() ? " on edge " : " on ") + graph.describe_edge(id) + ", not " +
           wanted;
  }
  return {};
}

Fault subpath_fault(const InputGraph& graph, const Decomposition& paths) {
  if (graph.subpaths.empty()) return {};
  const Flags is_whole = subpaths_in_one_piece(graph, paths);
  if (std::count(is_whole.begin(), is_whole.end(), 0) == 0) return {};
  // A walk may use a subpath's edges apart, and any path may fill a gap in its own way.
  bool has_gaps = false;
  const std::vector<Subpath> subpaths = resolve_subpaths(graph, has_gaps);
  std::vector<const Subpath*> unmet;
  for (std::size_t index = 0; index < subpaths.size(); ++index) {
    if (is_whole[index] == 0) unmet.push_back(&subpaths[index]);
  }
  Budget unlimited;
  drop_contained(unmet, paths, graph.edges.size(), unlimited);
  if (unmet.empty()) return {};
  return "subpath " + graph.describe_nodes(graph.subpaths[unmet.front() - subpaths.data()]) +
         " is in no path";
}

}  // namespace

Flags subpaths_in_one_piece(const InputGraph& graph, const Decomposition& paths) {
  const SequenceTrie trie(graph.subpaths);
  Flags seen(trie.prefixes().size());
  for (const WeightedPath& path : paths) {
    SequenceTrie::State state = SequenceTrie::empty;
    for (const NodeId node : graph.nodes_of(path.route)) seen[state = trie.next(state, node)] = 1;
  }
  trie.flag_suffixes(seen);
  Flags is_whole(graph.subpaths.size());
  for (std::size_t index = 0; index < is_whole.size(); ++index)
    is_whole[index] = seen[trie.state_of(index)];
  return is_whole;
}

std::optional<std::string> find_fault(const InputGraph& graph, const Decomposition& paths,
                                      bool must_add_up) {
  Flags roles(graph.node_count());
  for (const Edge& edge : graph.given_edges()) {
    roles[edge.head] |= has_in_edge;
    roles[edge.tail] |= has_out_edge;
  }
  const ExtraFinder extras(graph);
  std::vector<FlowSum> carried(graph.edges.size());
  for (std::size_t index = 0; index < paths.size(); ++index) {
    const Flow weight = paths[index].weight;
    Fault fault = weight == 0 && !must_add_up ? Fault{} : weight_fault(graph, weight);
    if (!fault) fault = route_fault(graph, roles, paths[index], carried);
    if (!fault && !graph.extras.empty()) fault = extras_fault(graph, extras, paths[index].route);
    if (fault) return "path " + std::to_string(index + 1) + " " + *fault;
  }
  if (Fault fault = must_add_up ? sum_fault(graph, carried) : Fault{}) return fault;
  return subpath_fault(graph, paths);
}

}  // namespace mfd
