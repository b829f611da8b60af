#include "mfd/core/base/decimal.hpp"
#include "mfd/text/export/format.hpp"
#include "mfd/text/io/fields.hpp"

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
      (graph.extras.empty() &&
       std::none_of(graph.names.begin(), graph.names.end(), needs_quotes))) {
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

}  // namespace

extern const Format paths_format{
    .append = append_paths, .suffixes = {".paths"}, .hides_status = true, .lists_paths = true};

}  // namespace mfd
