#pragma once

#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

#include "mfd/core/base/text.hpp"

namespace mfd {

using Fields = std::vector<std::string_view>;

/// The line without surrounding blanks, and without what spreadsheets and `cat` add: empty cells at
/// its end, quotes around a `#` line, a byte-order mark.
std::string_view line_content(std::string_view line);

/// The line's content, with the quotes that line_content() may have taken off a `#` line.
inline std::string_view with_its_quotes(std::string_view content, std::string_view line) {
  const std::size_t start = content.data() - line.data();
  return start > 0 && line[start - 1] == '"' ? line.substr(start - 1, content.size() + 2) : content;
}

/// These two take no-break and thin spaces, in UTF-8 or Latin-1, for what they look like.
std::string_view trim_wide(std::string_view text);
std::string with_plain_blanks(std::string_view text);

/// The first quote from that place on that is not doubled; npos if there is none.
std::size_t next_lone_quote(std::string_view text, std::size_t from);

/// Splits at `separator`, or at runs of blanks if that is ' '. A field may stand in double quotes,
/// within which a quote is doubled; such a field is kept in `storage`.
void split_fields(std::string_view line, char separator, Fields& fields,
                  std::forward_list<std::string>& storage);

inline Fields fields_of(std::string_view line, char separator,
                        std::forward_list<std::string>& storage) {
  Fields fields;
  split_fields(line, separator, fields, storage);
  return fields;
}

/// Appends a name so that it is read back as one field, and never opens a `#` or `@` line.
void append_field(std::string& text, std::string_view name);

}  // namespace mfd
