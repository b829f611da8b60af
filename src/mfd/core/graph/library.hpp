#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mfd {

/// What a fit has to know of the RNA-seq reads that a splice graph was made from.
struct Library {
  /// Each read is a molecule, whole or broken off, and no short piece of one.
  bool has_long_reads = false;
  /// In bases: a read, and a pair from end to end. Both are 0 for long reads, and the second is
  /// without pairs.
  std::uint32_t read_length = 0;
  std::uint32_t fragment_length = 0;

  /// As `key=value ` words.
  std::string keys() const;

  bool operator==(const Library&) const = default;
};

/// From the keys of a header or a `@fit` line. Nothing if it names none.
std::optional<Library> library_in(std::string_view line);

}  // namespace mfd
