#pragma once

#include <cstdint>
#include <string_view>

namespace mfd {

/// Not an empty line or a comment; nor `H` and free text, which may be an edge or a header of GFA.
bool can_tell_format(std::string_view content);

// These throw FileError for a file of another format. It says what the file looks like, and
// what to do about it.

/// Judges the first eight bytes, after any gunzipping.
void refuse_other_binary(std::string_view start);

/// Judges a line at the start of the file, up to and including the first that is no `#` line.
/// With `takes_any_table`, one of IsoQuant's is none of them.
void refuse_other_text(std::string_view line, bool takes_any_table);
/// Judges the first line of a file's start that is no comment.
void refuse_other_start(std::string_view start);

/// Whether this much of a file is enough for format_of().
bool shows_format(std::string_view start);

enum class TextFormat : std::uint8_t { stream, gfa, unitigs, fastg, other };

TextFormat format_of(std::string_view start);

}  // namespace mfd
