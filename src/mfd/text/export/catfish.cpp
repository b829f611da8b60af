#include "mfd/text/export/catfish.hpp"

#include "mfd/core/base/decimal.hpp"

namespace mfd {

void append_catfish(std::string& text, std::string_view header, const InputGraph& graph) {
  append_decimal(text.append(header) += '\n', graph.node_count());
  for (const Edge& edge : graph.edges) {
    append_decimal(text += '\n', edge.tail);
    append_decimal(text += ' ', edge.head);
    graph.append_flow(text += ' ', edge);
  }
  text += graph.subpaths.empty() ? "\n" : "\nsubpaths\n";
  for (const NodeList& subpath : graph.subpaths) {
    for (const NodeId node : subpath) text.append(graph.names[node]) += ' ';
    text += "1.0\n";
  }
}

}  // namespace mfd
