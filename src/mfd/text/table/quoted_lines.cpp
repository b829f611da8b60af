#include "mfd/text/table/quoted_lines.hpp"

#include <algorithm>

#include "mfd/text/io/fields.hpp"

namespace mfd {
namespace {

bool parts_cells(char c) { return is_blank(c) || c == ',' || c == ';' || c == '\n'; }

/// The closing quote of a cell that opens at this quote; npos if it is no such cell.
std::size_t end_of_cell(std::string_view text, std::size_t quote) {
  if (quote > 0 && !parts_cells(text[quote - 1])) return npos;
  const std::size_t end = next_lone_quote(text, quote + 1);
  return end != npos && (end + 1 == text.size() || parts_cells(text[end + 1])) ? end : npos;
}

/// Up to the end of the line on which its last cell ends. A comment has no cells.
std::size_t row_length(std::string_view text) {
  const char* const stops = text.starts_with('@') ? "\n" : "\n\"#";
  std::size_t at = text.find_first_of(stops);
  for (; at != npos && text[at] != '\n'; at = text.find_first_of(stops, at + 1)) {
    if (text[at] == '#' && (at == 0 || is_blank(text[at - 1]))) return text.find('\n', at);
    if (const std::size_t end = text[at] == '"' ? end_of_cell(text, at) : npos; end != npos)
      at = end;
  }
  return at;
}

}  // namespace

std::optional<std::string> join_quoted_lines(std::string_view text, std::uint64_t line,
                                             Record& record) {
  if (text.find('"') == npos) return {};
  std::optional<std::string> joined;
  for (std::size_t at = 0; at < text.size(); ++line, ++at) {
    const std::string_view row = text.substr(at, row_length(text.substr(at)));
    const auto breaks = std::ranges::count(row, '\n');
    if (breaks > 0 && !joined) {
      joined = text.substr(0, at);
      record.warn("line breaks within quotes are read as blanks, as in " + quoted_excerpt(row),
                  Place(line, record.origin.place.file));
    }
    if (joined) {
      std::ranges::replace_copy(row, std::back_inserter(*joined), '\n', ' ');
      joined->append(breaks + (at + row.size() < text.size() ? 1 : 0), '\n');
    }
    at += row.size();
  }
  return joined;
}

void join_quoted_lines(LineReader& lines, Record& record) {
  lines.rewrite_blocks([&record](std::string& block, std::uint64_t line) {
    if (auto joined = join_quoted_lines(block, line, record)) block = std::move(*joined);
  });
}

}  // namespace mfd
