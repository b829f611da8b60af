#pragma once

#include "mfd/text/import/assembly.hpp"

namespace mfd {

struct GfaPath {
  /// `a+,b-` of a P line, or `>a<b` of a W line.
  std::string_view steps;
  bool is_walk;
  std::uint64_t line;
};

/// Adds the pieces of them that follow links, and warns of what does not. All segments and links
/// must be in.
void add_gfa_paths(const std::vector<GfaPath>& paths, Assembly& assembly);

}  // namespace mfd
