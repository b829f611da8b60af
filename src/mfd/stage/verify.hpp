#pragma once

#include <string>

#include "mfd/filter/filter.hpp"

namespace mfd {

/// Whether the file holds paths, by its name (.truth, .paths) or by `paths =` in its first header.
/// Only a regular file is looked into.
bool is_paths_file(const std::string& path);

/// Verifies the paths of the context's companion record, and puts them on the record in place of
/// its own, with the lower bound to count them against. Wrong paths make the record invalid.
void adopt_companion_paths(Record& record, Context& context, const std::string& file);

}  // namespace mfd
