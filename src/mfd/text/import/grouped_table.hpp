#pragma once

#include "mfd/text/import/draft.hpp"
#include "mfd/text/import/import_options.hpp"
#include "mfd/text/table/side_tables.hpp"

namespace mfd {

/// Reads the side tables, once the edges have shown their groups and nodes.
using ReadSides = std::function<void(SideTables&, const SideTables::Known*)>;

/// The graphs of a table of edges whose rows come in any order: one for each value in the column of
/// groups, or else one of this name. Throws FileError and ParseError.
Drafts read_grouped_table(LineReader& lines, const ImportedFile& file, const ColumnChoice& choice,
                          const std::string& name, const ReadSides& read_sides);

}  // namespace mfd
