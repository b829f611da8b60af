#pragma once

#include <string_view>

namespace mfd {

// These throw FileError for a file of another format. It says what the file looks like, and what to
// do about it.

/// Judges the first eight bytes, after any gunzipping.
void refuse_other_binary(std::string_view start);

/// Judges a line at the start of the file, up to and including the first that is no `#` line.
void refuse_other_text(std::string_view line);

}  // namespace mfd
