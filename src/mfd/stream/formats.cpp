#include "mfd/stream/formats.hpp"

#include <algorithm>

#include "mfd/graph/decimal.hpp"
#include "mfd/stream/catfish_writer.hpp"
#include "mfd/stream/dot_writer.hpp"
#include "mfd/stream/escape.hpp"
#include "mfd/stream/fields.hpp"
#include "mfd/stream/stream_writer.hpp"

namespace mfd {
namespace {

void append_paths(std::string& text, const Record& record) {
  const InputGraph& graph = record.input;
  append_decimal(text.append(record.header).append(" paths = "), record.path_count());
  text += '\n';
  if (!record.answer.paths) return;
  const auto append_node = [&](NodeId node) {
    const std::string_view name = graph.names[node];
    text += ' ';
    if (name.front() == '"' || std::any_of(name.begin(), name.end(), is_blank))
      return append_field(text, name);
    for (const char c : name) text += c;  // names are short, and this stays inline
  };
  for (const WeightedPath& path : *record.answer.paths) {
    append_decimal(text, path.weight, graph.decimals);
    append_node(graph.edges[path.route.front()].tail);
    for (const EdgeId id : path.route) append_node(graph.edges[id].head);
    text += '\n';
  }
}

void append_tsv(std::string& text, const Record& record) {
  append_decimal(text, record.index);
  append_tsv_cell(text += '\t', record.name());
  append_decimal(text += '\t', record.input.node_count());
  append_decimal(text += '\t', record.input.edges.size());
  (text += '\t') += name_of(record.status());
  append_decimal(text += '\t', record.path_count());
  append_decimal(text += '\t', record.answer.lower);
  (text += '\t').append(record.status() == Status::optimal ? name_of(record.answer.proof) : "-") +=
      '\n';
}

template <typename Items, typename AppendItem>
void append_json_list(std::string& text, const Items& items, AppendItem append_item) {
  text += '[';
  for (const auto& item : items) {
    append_item(item);
    text += ',';
  }
  items.empty() ? void(text += ']') : void(text.back() = ']');
}

void append_jsonl(std::string& text, const Record& record) {
  const InputGraph& graph = record.input;
  const auto append_nodes = [&](const NodeList& nodes) {
    append_json_list(text, nodes,
                     [&](NodeId node) { append_json_string(text, graph.names[node]); });
  };
  const auto append_weight = [&](Flow weight) { append_decimal(text, weight, graph.decimals); };
  append_decimal(text += R"({"index":)", record.index);
  append_json_string(text += R"(,"name":)", record.name());
  append_json_string(text += R"(,"status":)", name_of(record.status()));
  append_decimal(text += R"(,"lower_bound":)", record.answer.lower);
  if (record.status() == Status::optimal)
    append_json_string(text += R"(,"proof":)", name_of(record.answer.proof));
  const Decomposition no_paths;
  append_json_list(text += R"(,"paths":)", record.answer.paths ? *record.answer.paths : no_paths,
                   [&](const WeightedPath& path) {
                     text += R"({"weight":)";
                     append_weight(path.weight);
                     text += R"(,"nodes":)";
                     append_nodes(graph.nodes_of(path.route));
                     text += '}';
                   });
  if (record.safe_paths)
    append_json_list(text += R"(,"safe_paths":)", *record.safe_paths, append_nodes);
  if (record.independent_paths)
    append_json_list(text += R"(,"independent_paths":)", *record.independent_paths, append_nodes);
  if (!graph.weights.empty())
    append_json_list(text += R"(,"weights":)", graph.weights, append_weight);
  if (!record.reason().empty()) append_json_string(text += R"(,"reason":)", record.reason());
  if (!record.correction.empty()) (text += R"(,"correction":)") += record.correction;
  text += "}\n";
}

}  // namespace

std::string_view preamble(Format format) {
  return format == Format::tsv ? "index\tname\tnodes\tedges\tstatus\tpaths\tlower_bound\tproof\n"
                               : "";
}

void append_record(std::string& text, const Record& record, Format format) {
  switch (format) {
    case Format::stream:
      return append_stream(text, record);
    case Format::paths:
      return append_paths(text, record);
    case Format::tsv:
      return append_tsv(text, record);
    case Format::jsonl:
      return append_jsonl(text, record);
    case Format::dot:
      return append_dot(text, record);
    case Format::catfish:
    case Format::reduced_catfish:
      return append_catfish(text, record, format == Format::reduced_catfish);
    case Format::summary:
      return;
  }
}

}  // namespace mfd
