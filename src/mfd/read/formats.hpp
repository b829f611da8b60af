#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mfd {

// Each says what a file that is no flow graph looks like, and what to do about it.

/// From the first eight bytes, after any gunzipping.
std::optional<std::string> recognise_binary(std::string_view start);

/// From a line at the start of the file, up to and including the first that is no `#` line.
std::optional<std::string> recognise_text(std::string_view line);

}  // namespace mfd
