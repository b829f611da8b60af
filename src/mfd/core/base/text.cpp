#include "mfd/core/base/text.hpp"

#include <charconv>

namespace mfd {

bool is_among(std::string_view word, std::string_view words) {
  return word.find('|') == npos && words.find('|' + std::string(word) + '|') != npos;
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& c : lowered) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lowered;
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return {};
  return value;
}

std::string_view value_of(std::string_view line, std::string_view key) {
  for (std::size_t at = line.find('=', key.size() + 1); at != npos; at = line.find('=', at + 1)) {
    if (is_blank(line[at - key.size() - 1]) && line.substr(0, at).ends_with(key))
      return line.substr(at + 1, line.find(' ', at) - at - 1);
  }
  return {};
}

}  // namespace mfd
