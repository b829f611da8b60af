#pragma once

// A graph as the text that GraphParser reads back.

#include <span>
#include <string>

#include "mfd/graph/input_graph.hpp"
#include "mfd/io/fields.hpp"

namespace mfd {

/// Appends a blank and the node's name.
inline void append_node(std::string& text, const InputGraph& graph, NodeId node) {
  const std::string_view name = graph.names[node];
  text += ' ';
  if (name.size() > 2 || !is_digit(name.front()) || !is_digit(name.back()))
    return append_field(text, name);
  for (const char digit : name) text += digit;  // the usual name, without a call
}

/// The same for each node of the route.
inline void append_route(std::string& text, const InputGraph& graph, const Route& route) {
  const EdgeId edge_count = graph.edge_count();
  append_node(text, graph, graph.edges[route.front()].tail);
  for (const EdgeId id : route) {
    if (id < edge_count) append_node(text, graph, graph.edges[id].head);
  }
}

/// Without a `count` line it counts the nodes. `measured` may have the text of some weights.
void append_graph(std::string& text, const InputGraph& graph, std::string_view count,
                  std::span<const std::string_view> measured = {});

}  // namespace mfd
