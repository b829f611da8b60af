#pragma once

#include "mfd/read/draft.hpp"
#include "mfd/read/import_options.hpp"
#include "mfd/read/sheet.hpp"

namespace mfd {

/// The graphs in a table of edges, with tables of their nodes and subpaths, which may be empty.
/// `name` is that of the one graph, if no column groups the rows. Throws FileError.
Drafts read_tables(const TextFile& edges, const TextFile& nodes, const TextFile& subpaths,
                   const ImportOptions& options, const std::string& name);

}  // namespace mfd
