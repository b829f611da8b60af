// A matrix of reads, with a row for each transcript or gene, and a column for each sample. The
// counts are rounded, as DESeq2 takes only whole numbers.

#include <algorithm>
#include <map>

#include "mfd/core/base/escape.hpp"
#include "mfd/text/export/abundance_rows.hpp"
#include "mfd/text/export/format.hpp"
#include "mfd/text/io/number.hpp"

namespace mfd {
namespace {

/// The names of the samples, on a line that starts with a tab; then `transcript gene reads...` for
/// each row.
template <int places>
void append_counts(std::string& text, const Record& record) {
  if (record.rejection) return;
  const auto [rows, samples] = AbundanceRows(record, "counts");
  for (const Sample& sample : record.instance.input.samples)
    append_tsv_cell(text += '\t', sample.name);
  text += record.instance.input.samples.empty() ? "\treads\n" : "\n";
  for (std::size_t at = 0; at < rows.size(); ++at) {
    append_tsv_cell(text, rows[at].transcript_id(record));
    append_tsv_cell(text += '\t', rows[at].gene_id(record));
    for (const std::vector<Abundance>& sample : samples)
      append_cell(text, sample[at].reads, places);
    text += '\n';
  }
}

/// Takes the lines of names out. Returns the one that all records must share.
std::string_view take_sample_names(std::vector<std::string_view>& lines) {
  const std::string_view names = lines.at(0);
  std::erase(lines, names);
  if (!lines.empty() && lines.front().starts_with('\t'))
    throw Unsupported(
        "the records have different samples, so no table is written; give each job the same files, "
        "in the same order");
  refuse_repeats(lines);
  return names;
}

std::string gather_counts(std::string_view all) {
  std::vector<std::string_view> lines = sorted_lines(all);
  const std::string_view names = take_sample_names(lines);
  std::string text = "transcript_id\tgene_id" + std::string(names) + '\n';
  for (const std::string_view line : lines) (text += line) += '\n';
  return text;
}

std::string gather_gene_counts(std::string_view all) {
  std::vector<std::string_view> lines = sorted_lines(all);
  const std::string_view names = take_sample_names(lines);
  const auto take_cell = [](std::string_view& line) {
    const std::string_view cell = first_cell(line);
    line.remove_prefix(std::min(cell.size() + 1, line.size()));
    return cell;
  };
  std::map<std::string_view, std::vector<double>> genes;
  for (std::string_view line : lines) {
    take_cell(line);
    std::vector<double>& sums = genes[take_cell(line)];
    sums.resize(std::ranges::count(names, '\t'));
    for (double& sum : sums) sum += parse_real(take_cell(line)).value();
  }
  std::string text = "gene_id" + std::string(names) + '\n';
  for (const auto& [gene, sums] : genes) {
    text += gene;
    for (const double sum : sums) append_cell(text, sum, 0);
    text += '\n';
  }
  return text;
}

}  // namespace

extern const Format counts_format{
    .append = append_counts<0>, .gather = gather_counts, .hides_status = true};
extern const Format gene_counts_format{
    .append = append_counts<3>, .gather = gather_gene_counts, .hides_status = true};

}  // namespace mfd
