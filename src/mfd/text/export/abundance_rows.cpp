#include "mfd/text/export/abundance_rows.hpp"

#include <algorithm>
#include <cmath>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/text.hpp"

namespace mfd {

AbundanceRows::AbundanceRows(const Record& record, std::string_view format) {
  const std::optional<Fit>& fit = record.answer.fit;
  if (!fit || fit->terms.model->abundances == nullptr ||
      (!record.instance.input.samples.empty() && fit->by_sample.size() != record.path_count()))
    throw Unsupported("-f " + std::string(format) +
                      " needs a fit of transcripts, as from mfd-splice | mfd-fit");
  rows = rows_to_show(record);
  std::vector<WeightedNodes> paths;
  paths.reserve(rows.size());
  for (const PathRow& row : rows) paths.push_back({row.nodes, row.amount, row.by_sample});
  samples = fit->terms.model->abundances(record.instance, fit->terms, paths, record.shown_sample);
}

void append_cell(std::string& text, double value, int places) {
  const double units = std::round(value * static_cast<double>(power_of_ten(places)));
  append_decimal(text += '\t', static_cast<Int128>(units), places);
}

std::vector<std::string_view> sorted_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) lines.push_back(take_line(text));
  // A tab sorts before every character of a name.
  std::ranges::sort(lines);
  return lines;
}

void refuse_repeats(const std::vector<std::string_view>& lines) {
  if (const auto twice = std::ranges::adjacent_find(lines, {}, first_cell); twice != lines.end())
    throw Unsupported("the transcript " + quoted_excerpt(first_cell(*twice)) +
                      " comes twice, so no table is written; join only regions that lie apart, and "
                      "give samples to mfd-splice --samples");
}

}  // namespace mfd
