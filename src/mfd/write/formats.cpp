#include "mfd/write/formats.hpp"

#include <algorithm>

#include "mfd/graph/decimal.hpp"
#include "mfd/io/escape.hpp"
#include "mfd/io/fields.hpp"
#include "mfd/write/catfish.hpp"
#include "mfd/write/dot.hpp"
#include "mfd/write/stream.hpp"

namespace mfd {
namespace {

/// The hot loop of the main job: names of up to three bytes are copied without a branch or a call.
void append_bare_path(std::string& text, const InputGraph& graph, const WeightedPath& path) {
  append_decimal(text, path.weight, graph.decimals);
  std::array<char, 512> buffer;  // NOLINT(*-member-init): written before it is read
  char* out = buffer.data();
  const auto put = [&](NodeId node) {
    const std::string_view name = graph.names[node];
    *out++ = ' ';
    if (name.size() > 3 || out > &buffer[buffer.size() - 8]) {
      text.append(buffer.data(), static_cast<std::size_t>(out - buffer.data())).append(name);
      out = buffer.data();
      return;
    }
    for (const std::size_t at : {std::size_t{0}, name.size() / 2, name.size() - 1})
      out[at] = name[at];
    out += name.size();
  };
  put(graph.edges[path.route.front()].tail);
  for (const EdgeId id : path.route) put(graph.edges[id].head);
  *out++ = '\n';
  text.append(buffer.data(), static_cast<std::size_t>(out - buffer.data()));
}

void append_paths(std::string& text, const Record& record) {
  const InputGraph& graph = record.instance.input;
  append_decimal(text.append(record.origin.header).append(" paths = "), record.path_count());
  text += '\n';
  if (!record.answer.paths) return;
  const auto needs_quotes = [](std::string_view name) {
    return name.front() == '"' || std::any_of(name.begin(), name.end(), is_blank);
  };
  if (!record.origin.verbatim.empty() ||
      std::none_of(graph.names.begin(), graph.names.end(), needs_quotes)) {
    for (const WeightedPath& path : *record.answer.paths) append_bare_path(text, graph, path);
    return;
  }
  for (const WeightedPath& path : *record.answer.paths) {
    append_decimal(text, path.weight, graph.decimals);
    for (const NodeId node : graph.nodes_of(path.route)) {
      needs_quotes(graph.names[node]) ? append_field(text += ' ', graph.names[node])
                                      : void((text += ' ') += graph.names[node]);
    }
    text += '\n';
  }
}

void append_tsv(std::string& text, const Record& record) {
  append_decimal(text, record.origin.index);
  append_tsv_cell(text += '\t', record.name());
  append_decimal(text += '\t', record.instance.input.node_count());
  append_decimal(text += '\t', record.instance.input.edges.size());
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
  const InputGraph& graph = record.instance.input;
  const auto append_nodes = [&](const NodeList& nodes) {
    append_json_list(text, nodes,
                     [&](NodeId node) { append_json_string(text, graph.names[node]); });
  };
  const auto append_weight = [&](Flow weight) { append_decimal(text, weight, graph.decimals); };
  append_decimal(text += R"({"index":)", record.origin.index);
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
  if (record.annotations.safe_paths)
    append_json_list(text += R"(,"safe_paths":)", *record.annotations.safe_paths, append_nodes);
  if (record.annotations.independent_paths)
    append_json_list(text += R"(,"independent_paths":)", *record.annotations.independent_paths,
                     append_nodes);
  if (!graph.weights.empty())
    append_json_list(text += R"(,"weights":)", graph.weights, append_weight);
  if (!record.reason().empty()) append_json_string(text += R"(,"reason":)", record.reason());
  if (!record.annotations.correction.empty())
    (text += R"(,"correction":)") += record.annotations.correction;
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
