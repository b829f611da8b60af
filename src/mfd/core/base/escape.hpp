#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mfd {

/// The lowest `digits` hexadecimal digits, at most 16.
void append_hex(std::string& text, std::uint64_t value, unsigned digits);

// Users' names are bytes. These write them as valid UTF-8 that means nothing but text to its
// reader. A byte that is not part of valid UTF-8 is taken as Latin-1.

void append_json_string(std::string& text, std::string_view name);

/// Control characters become \t or \xHH, and a cell that a spreadsheet would evaluate gets a
/// leading '.
void append_tsv_cell(std::string& text, std::string_view name);

/// For the inside of an HTML-like label of Graphviz.
void append_dot_text(std::string& text, std::string_view name);

/// Control characters become \xHH, so that a terminal obeys none.
std::string printable(std::string_view message);

/// All but visible ASCII becomes %HH, and so does `%` itself and each character of `reserved`.
std::string percent_escaped(std::string_view name, std::string_view reserved);

/// At most 60 letters, digits and underscores.
std::string file_name_part(std::string_view name);

}  // namespace mfd
