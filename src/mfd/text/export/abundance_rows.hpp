#pragma once

// What the tables of abundances share. Their rows are gathered from all records, and then sorted.

#include "mfd/text/export/path_rows.hpp"

namespace mfd {

/// The transcripts of a record, with the reads of each.
struct AbundanceRows {
  /// Throws Unsupported, in the name of this format, unless the record has a fit of transcripts.
  AbundanceRows(const Record& record, std::string_view format);

  std::vector<PathRow> rows;
  /// For the sample that is shown, or else for each: an entry for each row.
  std::vector<std::vector<Abundance>> samples;
};

/// Appends a tab and the number.
void append_cell(std::string& text, double value, int places);

/// The lines by their first cells, so that the order of the records does not show.
std::vector<std::string_view> sorted_lines(std::string_view text);

/// Throws Unsupported if two of the sorted lines are of one transcript.
void refuse_repeats(const std::vector<std::string_view>& lines);

inline std::string_view first_cell(std::string_view line) {
  return line.substr(0, line.find('\t'));
}

}  // namespace mfd
