#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mfd/text/table/table_options.hpp"

namespace mfd {

/// What a count of an assembler's must be divided by to give a depth.
enum class CountUnit : std::uint8_t { kmers, bases };

struct ImportOptions : TableOptions {
  /// For assemblies. Without a tag, any of the usual ones will do.
  std::string coverage_tag = {};
  std::optional<CountUnit> count_unit = {};
  bool takes_p_lines = false;
  /// Segments at which circles are opened.
  std::vector<std::string> openings = {};

  /// For tables.
  std::string subpaths_file = {};
  std::string nodes_file = {};
  std::string reads_file = {};
  /// For IsoQuant's folders.
  bool takes_paths_as_reads = false;

  bool describes_table() const {
    return choice.is_made() || !subpaths_file.empty() || !nodes_file.empty() || !reads_file.empty();
  }
};

}  // namespace mfd
