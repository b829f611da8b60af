#pragma once

#include <cstdint>
#include <string_view>

namespace mfd {

/// A line of a file. Without a name, the file is the one that is being read.
struct Place {
  Place(std::uint64_t at_line = 1, std::string_view in_file = {}) : line(at_line), file(in_file) {}

  std::uint64_t line;
  std::string_view file;
};

}  // namespace mfd
