#pragma once

// A spreadsheet's cell may hold line breaks, within quotes. Tables are read line by line, and no
// name can hold one, so each becomes a blank.

#include "mfd/core/model/record.hpp"
#include "mfd/text/io/line_reader.hpp"

namespace mfd {

/// The text, which starts on that line, with each such row on one line; nothing if it has none.
/// Empty lines after the row keep the numbers of the others. The record gets a warning.
std::optional<std::string> join_quoted_lines(std::string_view text, std::uint64_t line,
                                             Record& record);

/// Joins such rows in all that the reader has yet to read. The record must outlive it.
void join_quoted_lines(LineReader& lines, Record& record);

}  // namespace mfd
