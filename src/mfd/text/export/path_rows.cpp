#include "mfd/text/export/path_rows.hpp"

#include <utility>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/core/graph/windows.hpp"
#include "mfd/core/model/guesses.hpp"
#include "mfd/text/stream/carried_lines.hpp"

namespace mfd {
namespace {

FlowSum total_weight(const Decomposition& paths) {
  FlowSum total = 0;
  for (const WeightedPath& path : paths) total += path.weight;
  return total;
}

void set_weight(PathRow& row, FlowSum weight, FlowSum total, const Record& record) {
  row.weight = decimal_text(weight, record.instance.input.decimals);
  row.share = decimal_text((weight * 1'000'000 + total / 2) / std::max<FlowSum>(total, 1), 6);
}

void add_weighted_rows(std::vector<PathRow>& rows, std::string_view kind,
                       const Decomposition& paths, const Record& record) {
  const InputGraph& graph = record.instance.input;
  const std::optional<Fit>& fit = record.answer.fit;
  const FlowSum total = total_weight(paths) + total_weight(record.hidden_paths);
  for (std::size_t index = 0; index < paths.size(); ++index) {
    PathRow& row = rows.emplace_back(PathRow{kind, index + 1, graph.nodes_of(paths[index].route)});
    set_weight(row, paths[index].weight, total, record);
    if (fit && !fit->slacks.empty()) row.slack = decimal_text(fit->slacks[index], graph.decimals);
    if (fit && fit->refits > 0) row.support = decimal_text(fit->support(index), 6);
  }
}

/// The rows are those of the record's paths.
void show_guesses(std::vector<PathRow>& rows, const Record& record) {
  if (!record.is_cut_at_guesses && !record.instance.has_both_strands()) return;
  const std::vector<std::vector<std::size_t>> guesses = find_guesses(record);
  for (PathRow& row : std::exchange(rows, {})) {
    std::vector<std::size_t> cuts = guesses[row.number - 1];
    row.guessed = std::to_string(record.is_cut_at_guesses ? 0 : cuts.size());
    if (!record.is_cut_at_guesses || cuts.empty()) {
      rows.push_back(std::move(row));
      continue;
    }
    const NodeList nodes = std::exchange(row.nodes, {});
    if (cuts.back() + 1 < nodes.size()) cuts.push_back(nodes.size() - 1);
    for (std::size_t first = 0; const std::size_t last : cuts) {
      ++row.piece;
      rows.emplace_back(row).nodes.assign(nodes.begin() + std::exchange(first, last + 1),
                                          nodes.begin() + last + 1);
    }
  }
}

void add_safe_rows(std::vector<PathRow>& rows, std::string_view kind,
                   const std::vector<NodeList>& lists) {
  for (std::size_t index = 0; index < lists.size(); ++index)
    rows.push_back({kind, index + 1, lists[index]});
}

/// Each weighs what the record's own paths carry along all of it.
void add_minimum_rows(std::vector<PathRow>& rows, const MinimumFacts& facts, const Record& record) {
  const std::size_t first = rows.size();
  add_safe_rows(rows, facts.is_complete ? "minimum_safe" : "minimum_safe_so_far", facts.safe_paths);
  if (!record.answer.paths || record.answer.fit) return;
  const Decomposition& paths = *record.answer.paths;
  std::vector<FlowSum> weights(facts.safe_paths.size());
  find_containing(facts.safe_paths, record.instance.input.nodes_of(paths),
                  [&](std::size_t safe, std::size_t path) { weights[safe] += paths[path].weight; });
  const FlowSum total = total_weight(paths);
  for (std::size_t at = 0; at < weights.size(); ++at)
    set_weight(rows[first + at], weights[at], total, record);
}

}  // namespace

std::string graph_id(const Record& record) {
  return percent_escaped(record.name(), "\"\\;,=*>#") + ".g" + std::to_string(record.origin.index);
}

std::string PathRow::id(const Record& record) const {
  return graph_id(record) + '.' + std::string(kind) + label();
}

std::string PathRow::label() const {
  return std::to_string(number) + (piece == 0 ? "" : '.' + std::to_string(piece));
}

std::string_view uniqueness(const Record& record) {
  const std::optional<MinimumFacts>& facts = record.annotations.minimum;
  // Beside other paths than a minimum it would mislead.
  return !facts || !facts->is_unique || record.answer.fit || !record.answer.closed() ? ""
         : *facts->is_unique                                                         ? "yes"
                                                                                     : "no";
}

std::vector<PathRow> path_rows(const Record& record) {
  std::vector<PathRow> rows;
  const Decomposition* const second = record.second_minimum();
  if (record.answer.paths) add_weighted_rows(rows, "path", *record.answer.paths, record);
  show_guesses(rows, record);
  if (second != nullptr) add_weighted_rows(rows, "second", *second, record);
  add_safe_rows(rows, "safe", nodes_in(record.annotations.safe_paths, record.instance.input));
  if (record.annotations.minimum) add_minimum_rows(rows, *record.annotations.minimum, record);
  return rows;
}

std::vector<PathRow> rows_to_show(const Record& record) {
  const std::string_view kind = record.annotations.minimum && !record.answer.fit ? "minimum"
                                : record.answer.paths                            ? "path"
                                                                                 : "safe";
  std::vector<PathRow> rows = path_rows(record);
  std::erase_if(rows, [&](const PathRow& row) { return !row.kind.starts_with(kind); });
  return rows;
}

}  // namespace mfd
