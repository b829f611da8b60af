#include "mfd/text/stream/carried_lines.hpp"

#include <charconv>

#include "mfd/text/stream/graph_text.hpp"
#include "mfd/text/stream/path_parser.hpp"

namespace mfd {

CarriedLines lines_of_routes(std::string_view keyword, const std::vector<Route>& routes,
                             Record& record) {
  const InputGraph& graph = record.instance.input;
  std::string text;
  text.reserve(routes.size() > 1 ? 1000 : 60);
  if (routes.empty()) text.append(keyword) += '\n';
  for (const Route& route : routes) {
    append_route(text += keyword, graph, route);
    text += '\n';
  }
  return {record.own(std::move(text))};
}

std::vector<NodeList> nodes_in(const CarriedLines& lines, const InputGraph& graph) {
  std::vector<NodeList> lists;
  if (!lines) return lists;
  const NameTable names = graph.name_table();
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

GivenRoutes routes_in(const CarriedLines& lines, const InputGraph& graph, const NameTable& names) {
  GivenRoutes given;
  const Digraph edges = graph.digraph();
  const ExtraFinder extras(graph);
  const auto heaviest_between = [&](NodeId tail, NodeId head) {
    EdgeId best = none;
    for (const EdgeId id :
         edges.out(tail).size() < edges.in(head).size() ? edges.out(tail) : edges.in(head)) {
      const Edge& edge = edges.edge(id);
      if (edge.tail != tail || edge.head != head) continue;
      given.are_plain &= best == none;
      if (best == none || edge.low > edges.edge(best).low) best = id;
    }
    if (best == none) throw InvalidGraph(graph.describe_nodes({tail, head}) + " is no edge");
    return best;
  };
  given.are_plain = graph.extras.empty();
  given.routes.reserve(16);
  Fields fields;
  fields.reserve(32);
  std::forward_list<std::string> storage;
  for (std::string_view text = lines.text; !text.empty();) {
    const std::string_view line = take_line(text);
    split_fields({std::ranges::find_if(line, is_blank), line.end()}, ' ', fields, storage);
    if (fields.empty()) continue;
    Route& route = given.routes.emplace_back();
    route.reserve(fields.size());
    NodeId last = none;
    for (const std::string_view name : fields) {
      const NodeId node = names.find(name);
      if (node == none) throw InvalidGraph(quoted_excerpt(name) + " is no node");
      if (last != none) route.push_back(heaviest_between(last, node));
      if (const EdgeId id = extras.find(Role::node, last = node); id != none) route.push_back(id);
    }
    if (route.empty()) throw InvalidGraph(quoted_excerpt(line) + " is no path");
  }
  return given;
}

Flags contracted_edges_in(const CarriedLines& reduction, std::size_t edge_count) {
  const std::size_t start = reduction.text.rfind("@tree");
  if (start == npos) throw InvalidGraph("it has no @tree line");
  std::string_view rest = reduction.text.substr(start + 5);
  Flags is_contracted(edge_count);
  for (rest = trim(take_line(rest)); !rest.empty();) {
    std::size_t id = edge_count;
    const char* const end = std::from_chars(rest.data(), rest.data() + rest.size(), id).ptr;
    if (id >= edge_count) throw InvalidGraph("its @tree line names an edge that is not there");
    is_contracted[id] = 1;
    rest = trim(rest.substr(end - rest.data()));
  }
  return is_contracted;
}

}  // namespace mfd
