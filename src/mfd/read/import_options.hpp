#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mfd {

struct ImportOptions {
  /// For assemblies. Without a tag, any of the usual ones will do.
  std::string coverage_tag = {};
  bool takes_p_lines = false;
  /// Segments at which circles are opened.
  std::vector<std::string> openings = {};

  /// For tables. Each column is a title, or a number from 1.
  std::vector<std::string> columns = {};
  std::string group_column = {};
  std::string subpaths_file = {};
  std::string nodes_file = {};
  /// A subpath with a count is taken from this count on.
  std::uint64_t least_reads = 2;
  bool needs_full_length = false;

  bool describes_table() const {
    return !columns.empty() || !group_column.empty() || !subpaths_file.empty() ||
           !nodes_file.empty();
  }
};

}  // namespace mfd
