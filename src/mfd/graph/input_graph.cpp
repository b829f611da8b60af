#include "mfd/graph/input_graph.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/graph/decimal.hpp"

namespace mfd {

std::string excerpt(std::string_view text, std::size_t length) {
  if (text.size() <= length) return std::string(text);
  for (int back = 0; back < 3 && length > 0 && (text[length] & 0xC0) == 0x80; ++back) --length;
  return std::string(text.substr(0, length)) + "...";
}

std::string quoted_excerpt(std::string_view text) { return '"' + excerpt(text) + '"'; }

NodeList InputGraph::nodes_of(const Route& route) const {
  NodeList nodes;
  nodes.reserve(route.size() + 1);
  if (!route.empty()) nodes.push_back(edges[route.front()].tail);
  for (const EdgeId id : route) nodes.push_back(edges[id].head);
  return nodes;
}

std::vector<NodeList> InputGraph::nodes_of(const std::vector<Route>& routes) const {
  std::vector<NodeList> lists;
  lists.reserve(routes.size());
  for (const Route& route : routes) lists.push_back(nodes_of(route));
  return lists;
}

void InputGraph::append_flow(std::string& text, const Edge& edge, std::string_view between) const {
  append_decimal(text, edge.low, decimals);
  if (intervals) append_decimal(text += between, edge.high, decimals);
}

std::string InputGraph::describe_node(NodeId node) const { return excerpt(names[node]); }

std::string InputGraph::describe_nodes(const NodeList& nodes) const {
  constexpr std::size_t most_shown = 20;
  std::string text;
  for (std::size_t at = 0; at < std::min(nodes.size(), most_shown); ++at) {
    text += (at > 0 ? " -> " : "") + describe_node(nodes[at]);
  }
  if (nodes.size() > most_shown) text += " -> ... (" + std::to_string(nodes.size()) + " nodes)";
  return text;
}

std::string InputGraph::describe_edge(EdgeId id) const {
  return describe_nodes({edges[id].tail, edges[id].head});
}

EdgeFinder::EdgeFinder(const std::vector<Edge>& edges) : ids_(edges.size()) {
  const auto key = [&](EdgeId id) { return pair_key(edges[id].tail, edges[id].head); };
  std::iota(ids_.begin(), ids_.end(), 0);
  std::sort(ids_.begin(), ids_.end(),
            [&](EdgeId a, EdgeId b) { return std::pair(key(a), a) < std::pair(key(b), b); });
  keys_.reserve(edges.size());
  for (const EdgeId id : ids_) keys_.push_back(key(id));
}

std::span<const EdgeId> EdgeFinder::between(NodeId tail, NodeId head) const {
  const auto [first, last] = std::equal_range(keys_.begin(), keys_.end(), pair_key(tail, head));
  return {ids_.data() + (first - keys_.begin()), static_cast<std::size_t>(last - first)};
}

bool EdgeFinder::has_parallel_edges() const {
  return std::adjacent_find(keys_.begin(), keys_.end()) != keys_.end();
}

}  // namespace mfd
