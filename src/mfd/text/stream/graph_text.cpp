#include "mfd/text/stream/graph_text.hpp"

#include <algorithm>
#include <array>

#include "mfd/core/base/decimal.hpp"
#include "mfd/text/table/sections.hpp"

namespace mfd {
namespace {

using Texts = std::span<const std::string_view>;

bool has_node(const InputGraph& graph, std::string_view name) {
  return std::ranges::find(graph.names, name) != graph.names.end();
}

void append_weight(std::string& text, const InputGraph& graph, EdgeId id, Texts measured,
                   std::string_view between) {
  text += ' ';
  id < measured.size() && !measured[id].empty() ? void(text += measured[id])
                                                : graph.append_flow(text, graph.edges[id], between);
}

void append_extras(std::string& text, const InputGraph& graph, Texts measured) {
  constexpr std::array<std::string_view, 4> titles{"", "nodes\n", "starts\n", "ends\n"};
  for (EdgeId id = graph.edge_count(); id < graph.edges.size(); ++id) {
    if (id == 0 || graph.role(id) != graph.role(id - 1))
      text += titles[static_cast<std::size_t>(graph.role(id))];
    const Edge& entry = graph.edges[id];
    append_field(text, graph.names[entry.tail]);
    if (graph.role(id) == Role::node) {
      const NodeFacts& facts = graph.node_facts[id - graph.edge_count()];
      append_weight(text, graph, id, measured, "..");
      if (facts.length) append_decimal(text += ' ', *facts.length);
      for (const NodeTag& tag : facts.tags) append_field(text += ' ', tag.text());
    } else if (graph.names[entry.tail].starts_with('#') ||
               section_title(graph.names[entry.tail]).value_or(Section::reads) < Section::reads) {
      // Alone it looks like a header or a section's title. Twice it counts once.
      append_node(text, graph, entry.tail);
    }
    text += '\n';
  }
}

void append_subpaths(std::string& text, const InputGraph& graph) {
  // Coaster wants the demand, but it would be read as a node if one had that name.
  const bool with_demand = !has_node(graph, "1.0");
  text += "subpaths\n";
  for (const NodeList& subpath : graph.subpaths) {
    for (const NodeId node : subpath) {
      append_field(text, graph.names[node]);
      text += ' ';
    }
    with_demand ? void(text += "1.0\n") : void(text.back() = '\n');
  }
}

void append_title(std::string& text, const InputGraph& graph, std::string_view title) {
  // After starts or ends, the title alone would name that node.
  if (graph.subpaths.empty() && has_node(graph, title)) text += "subpaths\n";
  (text += title) += '\n';
}

void append_samples(std::string& text, const InputGraph& graph) {
  append_title(text, graph, "samples");
  for (const auto& [name, library] : graph.samples) {
    append_field(text, name);
    if (library.has_long_reads) {
      text += " long";
    } else {
      append_decimal(text += ' ', library.read_length);
      append_decimal(text += ' ', library.fragment_length);
    }
    text += '\n';
  }
}

void append_known(std::string& text, const InputGraph& graph) {
  append_title(text, graph, "known");
  for (const auto& [name, gene, gene_name, nodes] : graph.known) {
    append_field(text, name);
    for (const NodeId node : nodes) append_node(text, graph, node);
    if (!gene.empty()) append_field(text += ' ', std::string("gene=").append(gene));
    if (!gene_name.empty()) append_field(text += ' ', std::string("gene_name=").append(gene_name));
    text += '\n';
  }
}

void append_reads(std::string& text, const InputGraph& graph) {
  std::string gap = "...";
  while (has_node(graph, gap)) gap += '.';
  append_title(text, graph, "reads");
  for (const auto& [count, nodes, by_sample] : graph.reads) {
    if (by_sample.empty()) append_decimal(text, count);
    for (const Flow& own : by_sample) {
      if (&own != by_sample.data()) text += ':';
      own < 10 ? text.push_back(static_cast<char>('0' + own)) : append_decimal(text, own);
    }
    for (const NodeId node : nodes)
      node == ReadClass::gap ? void((text += ' ') += gap) : append_node(text, graph, node);
    text += '\n';
  }
}

}  // namespace

void append_graph(std::string& text, const InputGraph& graph, std::string_view count,
                  Texts measured) {
  count.empty() ? append_decimal(text, graph.node_count()) : void(text += count);
  text += '\n';
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edges[id];
    append_field(text, graph.names[edge.tail]);
    append_node(text, graph, edge.head);
    append_weight(text, graph, id, measured, " ");
    text += '\n';
  }
  append_extras(text, graph, measured);
  if (!graph.subpaths.empty()) append_subpaths(text, graph);
  if (!graph.samples.empty()) append_samples(text, graph);
  if (!graph.reads.empty()) append_reads(text, graph);
  if (!graph.known.empty()) append_known(text, graph);
}

}  // namespace mfd
