#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mfd {

/// One record's text, as the splitter cut it from its file.
struct RawRecord {
  std::string_view text;
  std::uint64_t index = 0;
  std::uint64_t line = 1;
  /// Set if the text is known to be incomplete.
  std::string fault;
  /// Whether so many bytes past the text can be read, which allows a faster way to parse it.
  static constexpr std::size_t padding = 64;
  bool padded = false;
  /// Set if the text could have been cut into records in another way.
  std::string warning = {};
};

}  // namespace mfd
