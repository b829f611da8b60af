#include "mfd/text/io/fields.hpp"

#include <algorithm>

namespace mfd {
namespace {

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The closing quote of a field that opens at the start of `text`; npos if it is not quoted.
std::size_t closing_quote(std::string_view text, char separator) {
  if (!text.starts_with('"')) return npos;
  const std::size_t at = next_lone_quote(text, 1);
  if (at == npos || at + 1 == text.size()) return at;
  return text[at + 1] == separator || is_blank(text[at + 1]) ? at : npos;
}

std::string_view unquote(std::string_view inner, std::forward_list<std::string>& storage) {
  if (inner.find('"') == npos) return inner;
  std::string& text = storage.emplace_front();
  for (std::size_t at = 0; at < inner.size(); at += inner[at] == '"' ? 2 : 1) text += inner[at];
  return text;
}

void split_at_blanks(std::string_view line, Fields& fields) {
  const char* const end = line.data() + line.size();
  for (const char* at = line.data(); at != end; ++at) {
    const char* const start = at;
    while (at != end && !is_blank(*at)) ++at;
    if (at != start) fields.emplace_back(start, at);
    if (at == end) return;
  }
}

/// The length of the wide blank at this place; 0 if there is none.
std::size_t wide_blank_at(std::string_view text, std::size_t at) {
  for (const std::string_view blank : {"\u00A0", "\u202F", "\u2009"}) {
    if (text.substr(at).starts_with(blank)) return blank.size();
  }
  return text[at] == '\xA0' && (at == 0 || (text[at - 1] & 0x80) == 0) ? 1 : 0;
}

}  // namespace

std::size_t next_lone_quote(std::string_view text, std::size_t from) {
  std::size_t at = text.find('"', from);
  while (at != npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

std::string_view trim_wide(std::string_view text) {
  std::size_t first = text.size();
  std::size_t end = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t blank = is_blank(text[at]) ? 1 : wide_blank_at(text, at);
    if (blank == 0) first = std::min(first, at);
    if (blank == 0) end = at + 1;
    at += std::max<std::size_t>(blank, 1);
  }
  return text.substr(first, end - std::min(first, end));
}

std::string with_plain_blanks(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t blank = wide_blank_at(text, at);
    plain += blank > 0 ? ' ' : text[at];
    at += std::max<std::size_t>(blank, 1);
  }
  return plain;
}

std::string_view line_content(std::string_view line) {
  if (line.empty() || (is_digit(line.front()) && is_digit(line.back()))) return line;
  if (line.front() == '#' || line.front() == '@') return trim(line);
  while (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  line = trim(line);
  if (line.starts_with('#') || line.starts_with('@')) return line;
  const auto is_filler = [](char c) { return is_blank(c) || c == ',' || c == ';' || c == '\x1A'; };
  while (!line.empty() && is_filler(line.back())) line.remove_suffix(1);
  if (line.starts_with("\"#") && closing_quote(line, ',') == line.size() - 1)
    return line.substr(1, line.size() - 2);
  return line;
}

void split_fields(std::string_view line, char separator, Fields& fields,
                  std::forward_list<std::string>& storage) {
  fields.clear();
  if (separator == ' ' && line.find('"') == npos) return split_at_blanks(line, fields);
  const auto ends_field = [&](char c) { return separator == ' ' ? is_blank(c) : c == separator; };
  while (true) {
    while (!line.empty() && is_blank(line.front()) && (separator != '\t' || line.front() == ' '))
      line.remove_prefix(1);
    if (line.empty()) return;
    const std::size_t quote = closing_quote(line, separator);
    std::size_t end = quote == npos ? 0 : quote + 1;
    while (end < line.size() && !ends_field(line[end])) ++end;
    const std::string_view field = trim(line.substr(0, end));
    fields.push_back(quote != npos && quote + 1 == field.size()
                         ? unquote(field.substr(1, quote - 1), storage)
                         : field);
    line.remove_prefix(std::min(end + 1, line.size()));
  }
}

void append_field(std::string& text, std::string_view name) {
  const auto is_special = [](char c) { return is_blank(c) || c == ',' || c == ';' || c == '\x1A'; };
  const char first = name.front();
  if (first != '"' && first != '#' && first != '@' && !name.starts_with(byte_order_mark) &&
      std::none_of(name.begin(), name.end(), is_special)) {
    text += name;
    return;
  }
  text += '"';
  for (const char c : name) text.append(c == '"' ? 2 : 1, c);
  text += '"';
}

}  // namespace mfd
