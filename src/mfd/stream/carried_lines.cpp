#include "mfd/stream/carried_lines.hpp"

#include "mfd/stream/graph_text.hpp"
#include "mfd/stream/path_parser.hpp"

namespace mfd {

CarriedLines lines_of_routes(std::string_view keyword, const std::vector<Route>& routes,
                             Record& record) {
  std::string text;
  text.reserve(250);
  if (routes.empty()) text.append(keyword) += '\n';
  for (const Route& route : routes) {
    append_route(text += keyword, record.instance.input, route);
    text += '\n';
  }
  return {record.own(std::move(text))};
}

std::vector<NodeList> nodes_in(const CarriedLines& lines, const InputGraph& graph) {
  std::vector<NodeList> lists;
  if (!lines) return lists;
  NameTable names(64);
  for (const std::string_view name : graph.names) names.find_or_add(name);
  PathParser parser(graph, names);
  for (std::string_view text = lines.text; !text.empty();) {
    const std::string_view line = take_line(text);
    if (const std::size_t blank = line.find_first_of(" \t"); blank != npos) {
      try {
        lists.push_back(parser.read_nodes(trim(line.substr(blank))));
      } catch (const InvalidGraph& fault) {
        throw Unsupported(fault.what());
      }
    }
  }
  return lists;
}

}  // namespace mfd
