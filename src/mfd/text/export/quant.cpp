// Salmon's quant.sf: a row for each transcript, with its lengths, its TPM and its reads.

#include <algorithm>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/text/export/abundance_rows.hpp"
#include "mfd/text/export/format.hpp"
#include "mfd/text/io/number.hpp"

namespace mfd {
namespace {

/// All but the TPM, which needs the other records.
void append_quant(std::string& text, const Record& record) {
  if (record.rejection) return;
  if (record.instance.input.samples.size() > 1 && !record.shown_sample)
    throw Unsupported(
        "-f quant holds one sample; choose it with mfd-view --sample, or use -f counts");
  const auto [rows, samples] = AbundanceRows(record, "quant");
  const NodeTags tags(record.instance.input);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    std::uint64_t length = 0;
    for (const NodeId node : rows[at].nodes) length += tags.feature(node).value().length();
    append_tsv_cell(text, rows[at].transcript_id(record));
    append_decimal(text += '\t', length);
    append_cell(text, std::max(samples.front()[at].effective_length, 1.0), 3);
    append_cell(text, samples.front()[at].reads, 3);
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
  const std::vector<std::string_view> lines = sorted_lines(all);
  refuse_repeats(lines);
  for (const std::string_view line : lines) {
    const std::string_view front = line.substr(0, line.rfind('\t'));
    rows.push_back({front, line.substr(front.size()), last_number(line) / last_number(front)});
  }
  double total = 0;
  for (const Row& row : rows) total += row.molecules;
  std::string text = "Name\tLength\tEffectiveLength\tTPM\tNumReads\n";
  for (const Row& row : rows) {
    append_cell(text += row.name_and_lengths, total > 0 ? 1e6 * row.molecules / total : 0, 6);
    (text += row.reads) += '\n';
  }
  return text;
}

}  // namespace

extern const Format quant_format{
    .append = append_quant, .suffixes = {".sf"}, .gather = gather_quant, .hides_status = true};

}  // namespace mfd
