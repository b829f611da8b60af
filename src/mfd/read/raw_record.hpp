#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mfd {

/// A line of a file. Without a name, the file is the one that is being read.
struct Place {
  std::string_view file;
  std::uint64_t line = 1;
};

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
  /// Set if the text could have been read in another way.
  std::string warning = {};
  /// If the text was made from another program's files: where each of its lines came from.
  std::vector<Place> places = {};

  Place place_of(std::uint64_t text_line) const {
    return text_line - 1 < places.size() ? places[text_line - 1] : Place{{}, text_line};
  }
};

}  // namespace mfd
