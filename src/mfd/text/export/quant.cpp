// Salmon's quant.sf: a row for each transcript, with its lengths, its TPM and its reads.

#include <algorithm>
#include <cmath>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/text/export/format.hpp"
#include "mfd/text/export/path_rows.hpp"
#include "mfd/text/io/number.hpp"

namespace mfd {
namespace {

void append_real(std::string& text, double value, int places) {
  append_decimal(text += '\t', std::llround(value * static_cast<double>(power_of_ten(places))),
                 places);
}

/// All but the TPM, which needs the other records.
void append_quant(std::string& text, const Record& record) {
  if (record.rejection) return;
  const std::optional<Fit>& fit = record.answer.fit;
  if (!fit || fit->terms.model->abundances == nullptr)
    throw Unsupported("-f quant needs a fit of transcripts, as from mfd-splice | mfd-fit");
  const std::vector<PathRow> rows = rows_to_show(record);
  std::vector<WeightedNodes> paths;
  paths.reserve(rows.size());
  for (const PathRow& row : rows) paths.push_back({row.nodes, row.amount});
  const std::vector<Abundance> abundances =
      fit->terms.model->abundances(record.instance, fit->terms, paths);
  const NodeTags tags(record.instance.input);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    std::uint64_t length = 0;
    for (const NodeId node : rows[at].nodes) length += tags.feature(node).value().length();
    append_tsv_cell(text, rows[at].id(record));
    append_decimal(text += '\t', length);
    append_real(text, std::max(abundances[at].effective_length, 1.0), 3);
    append_real(text, abundances[at].reads, 3);
    text += '\n';
  }
}

/// The rows are sorted by name, since tximport wants them in the same order in every sample.
std::string gather_quant(std::string_view all) {
  struct Row {
    std::string_view name_and_lengths;
    std::string_view reads;
    double molecules;
  };
  const auto last_number = [](std::string_view cells) {
    return parse_real(cells.substr(cells.rfind('\t') + 1)).value_or(0);
  };
  std::vector<Row> rows;
  while (!all.empty()) {
    const std::string_view line = take_line(all);
    const std::string_view front = line.substr(0, line.rfind('\t'));
    rows.push_back({front, line.substr(front.size()), last_number(line) / last_number(front)});
  }
  std::ranges::stable_sort(rows, {}, &Row::name_and_lengths);
  double total = 0;
  for (const Row& row : rows) total += row.molecules;
  std::string text = "Name\tLength\tEffectiveLength\tTPM\tNumReads\n";
  for (const Row& row : rows) {
    append_real(text += row.name_and_lengths, total > 0 ? 1e6 * row.molecules / total : 0, 6);
    (text += row.reads) += '\n';
  }
  return text;
}

}  // namespace

extern const Format quant_format{
    .append = append_quant, .suffixes = {".sf"}, .gather = gather_quant, .hides_status = true};

}  // namespace mfd
