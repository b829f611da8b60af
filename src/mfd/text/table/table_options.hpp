#pragma once

#include <cstdint>
#include <optional>

#include "mfd/text/table/column_choice.hpp"

namespace mfd {

/// What a user may say about how tables are read.
struct TableOptions {
  ColumnChoice choice = {};

  /// A subpath with a count is taken from this count on.
  static constexpr std::uint64_t usual_least_reads = 2;
  std::optional<std::uint64_t> least_reads = {};
  bool needs_full_length = false;
};

}  // namespace mfd
