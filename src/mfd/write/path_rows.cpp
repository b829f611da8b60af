#include "mfd/write/path_rows.hpp"

#include "mfd/graph/decimal.hpp"
#include "mfd/io/escape.hpp"

namespace mfd {

std::string graph_id(const Record& record) {
  return percent_escaped(record.name(), "\"\\;,=*>#") + ".g" + std::to_string(record.origin.index);
}

std::string PathRow::id(const Record& record) const {
  return graph_id(record) + '.' + std::string(kind) + std::to_string(number);
}

std::vector<PathRow> path_rows(const Record& record) {
  const InputGraph& graph = record.instance.input;
  std::vector<PathRow> rows;
  if (const std::optional<Decomposition>& paths = record.answer.paths) {
    const std::optional<Fit>& fit = record.answer.fit;
    FlowSum total = 0;
    for (const WeightedPath& path : *paths) total += path.weight;
    for (const auto& [weight, route] : *paths) {
      const FlowSum millionths =
          (FlowSum{weight} * 1'000'000 + total / 2) / std::max<FlowSum>(total, 1);
      rows.push_back({"path", rows.size() + 1, graph.nodes_of(route),
                      decimal_text(weight, graph.decimals), decimal_text(millionths, 6),
                      fit && !fit->slacks.empty()
                          ? decimal_text(fit->slacks[rows.size()], graph.decimals)
                          : ""});
    }
  }
  if (const std::optional<std::vector<NodeList>>& safe = record.annotations.safe_paths) {
    for (std::size_t index = 0; index < safe->size(); ++index)
      rows.push_back({"safe", index + 1, (*safe)[index]});
  }
  return rows;
}

std::vector<PathRow> rows_to_show(const Record& record) {
  std::vector<PathRow> rows = path_rows(record);
  if (record.answer.paths)
    std::erase_if(rows, [](const PathRow& row) { return !row.is_weighted(); });
  return rows;
}

}  // namespace mfd
