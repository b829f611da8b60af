#pragma once

// A graph as the text that GraphParser reads back.

#include <array>
#include <span>
#include <string>

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {

/// Appends a blank and the node's name.
inline void append_node(std::string& text, const InputGraph& graph, NodeId node) {
  append_field(text += ' ', graph.names[node]);
}

/// Appends a blank and the name of each node of the route. Short numbers are gathered first, since
/// a string is slow to grow by a byte.
inline void append_route(std::string& text, const InputGraph& graph, const Route& route) {
  std::array<char, 128> gathered;  // NOLINT(*-member-init): written before it is read
  std::size_t size = 0;
  const auto append = [&](NodeId node) {
    const std::string_view name = graph.names[node];
    if (name.size() > 2 || !is_digit(name.front()) || !is_digit(name.back()) ||
        size + 3 > gathered.size())
      return append_node(text.append(gathered.data(), std::exchange(size, 0)), graph, node);
    gathered[size] = ' ';
    gathered[size + 1] = name.front();
    gathered[size + 2] = name.back();
    size += 1 + name.size();
  };
  const EdgeId edge_count = graph.edge_count();
  append(graph.edges[route.front()].tail);
  for (const EdgeId id : route) {
    if (id < edge_count) append(graph.edges[id].head);
  }
  text.append(gathered.data(), size);
}

/// Without a `count` line it counts the nodes. `measured` may have the text of some weights.
void append_graph(std::string& text, const InputGraph& graph, std::string_view count,
                  std::span<const std::string_view> measured = {});

}  // namespace mfd
