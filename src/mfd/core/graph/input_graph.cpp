#include "mfd/core/graph/input_graph.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "mfd/core/base/decimal.hpp"

namespace mfd {

std::string excerpt(std::string_view text, std::size_t length) {
  // A zero byte would end an exception's message.
  if (text.find('\0') < length) return excerpt(text.substr(0, text.find('\0')), length) + "...";
  if (text.size() <= length) return std::string(text);
  for (int back = 0; back < 3 && length > 0 && (text[length] & 0xC0) == 0x80; ++back) --length;
  return std::string(text.substr(0, length)) + "...";
}

std::string quoted_excerpt(std::string_view text) { return '"' + excerpt(text) + '"'; }

NameTable InputGraph::name_table() const {
  NameTable table(64);
  for (const std::string_view name : names) table.find_or_add(name);
  return table;
}

bool InputGraph::has_ranges() const {
  return intervals || std::ranges::any_of(edges, [](const Edge& edge) {
           return edge.low < edge.high && !edge.is_unmeasured();
         });
}

FlowSum InputGraph::read_count() const {
  FlowSum count = 0;
  for (const ReadClass& read : reads) count += read.count;
  return count;
}

void InputGraph::add_extra_ends(const NodeList& starts, const NodeList& ends) {
  for (const Role role : {Role::start, Role::end}) {
    Flags is_inside(node_count());
    for (const Edge& edge : given_edges())
      is_inside[role == Role::start ? edge.head : edge.tail] = 1;
    for (const NodeId node : role == Role::start ? starts : ends) {
      if (std::exchange(is_inside[node], 0) == 0) continue;
      edges.push_back({node, node, 0, no_limit});
      extras.push_back(role);
    }
  }
}

NodeList InputGraph::nodes_of(const Route& route) const {
  NodeList nodes;
  nodes.reserve(route.size() + 1);
  if (!route.empty()) nodes.push_back(edges[route.front()].tail);
  for (const EdgeId id : route) {
    if (id < edge_count()) nodes.push_back(edges[id].head);
  }
  return nodes;
}

std::vector<NodeList> InputGraph::nodes_of(const std::vector<Route>& routes) const {
  std::vector<NodeList> lists;
  lists.reserve(routes.size());
  for (const Route& route : routes) lists.push_back(nodes_of(route));
  return lists;
}

std::vector<NodeList> InputGraph::nodes_of(const Decomposition& paths) const {
  std::vector<NodeList> lists;
  lists.reserve(paths.size());
  for (const WeightedPath& path : paths) lists.push_back(nodes_of(path.route));
  return lists;
}

void InputGraph::append_flow(std::string& text, const Edge& edge, std::string_view between) const {
  if (!intervals && edge.is_unmeasured()) return text.push_back('*');
  append_decimal(text, edge.low, decimals);
  if (!intervals && edge.low == edge.high) return;
  text += between;
  edge.is_unlimited() ? void(text += "inf") : append_decimal(text, edge.high, decimals);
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
  constexpr std::array<const char*, 4> prefixes{"", "node ", "the start at ", "the end at "};
  return prefixes[static_cast<std::size_t>(role(id))] + describe_nodes(nodes_of(Route{id}));
}

std::string InputGraph::describe_wrong(NodeId node, const NodeTag& tag) const {
  return "node " + describe_node(node) + " has the wrong tag " + quoted_excerpt(tag.text()) +
         "; see mfd-stream(5)";
}

ExtraFinder::ExtraFinder(const InputGraph& graph)
    : graph_(graph), entries_(graph.extras.empty() ? 0 : graph.node_count(), {none, none, none}) {
  for (EdgeId id = graph.edge_count(); id < graph.edges.size(); ++id)
    entries_[graph.edges[id].tail][static_cast<std::size_t>(graph.role(id)) - 1] = id;
}

Route ExtraFinder::complete(NodeId first, Route edges) const {
  if (entries_.empty()) return edges;
  Route route;
  const auto add = [&](EdgeId id) {
    if (id != none) route.push_back(id);
  };
  add(find(Role::start, first));
  add(find(Role::node, first));
  for (const EdgeId id : edges) {
    add(id);
    add(find(Role::node, graph_.edges[id].head));
  }
  add(find(Role::end, edges.empty() ? first : graph_.edges[edges.back()].head));
  return route;
}

EdgeFinder::EdgeFinder(std::span<const Edge> edges) : ids_(edges.size()) {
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

bool has_parallel_edges(std::span<const Edge> edges) {
  // Asked of every graph that is written, where sorting took a twentieth of the whole run.
  const int bits = std::bit_width(2 * edges.size() + 1);
  constexpr auto empty = ~std::uint64_t{0};
  std::vector<std::uint64_t> slots(std::size_t{1} << bits, empty);
  for (const Edge& edge : edges) {
    const std::uint64_t key = pair_key(edge.tail, edge.head);
    std::size_t at = key * 0x9E3779B97F4A7C15U >> (64 - bits);
    for (; slots[at] != empty; at = (at + 1) & (slots.size() - 1)) {
      if (slots[at] == key) return true;
    }
    slots[at] = key;
  }
  return false;
}

}  // namespace mfd
