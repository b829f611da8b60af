#pragma once

#include <cstdint>
#include <string_view>

namespace mfd {

// These two throw FileError for a file of another format. It says what the file looks like, and
// what to do about it.

/// Judges the first eight bytes, after any gunzipping.
void refuse_other_binary(std::string_view start);

/// Judges a line at the start of the file, up to and including the first that is no `#` line.
void refuse_other_text(std::string_view line);

/// Whether this much of a file is enough for format_of().
bool shows_format(std::string_view start);

enum class TextFormat : std::uint8_t { stream, gfa, bcalm, other };

TextFormat format_of(std::string_view start);

}  // namespace mfd
