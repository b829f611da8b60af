#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mfd {

inline constexpr std::size_t npos = std::string_view::npos;

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Takes the first line off the text.
constexpr std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

/// Whether the line is `word`, alone or followed by a blank.
constexpr bool starts_with_word(std::string_view line, std::string_view word) {
  if (line.size() < word.size() || (line.size() > word.size() && !is_blank(line[word.size()])))
    return false;
  return std::mismatch(word.begin(), word.end(), line.begin()).first ==
         word.end();  // too short for memcmp to pay
}

/// Whether the word is among those that stand between bars, as in "|one|two|".
bool is_among(std::string_view word, std::string_view words);

/// The value of ` key=value` in a line; empty if there is none.
std::string_view value_of(std::string_view line, std::string_view key);

std::string lower_case(std::string_view text);
std::optional<std::uint64_t> parse_count(std::string_view text);

}  // namespace mfd
