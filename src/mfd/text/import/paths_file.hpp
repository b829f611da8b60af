#pragma once

#include "mfd/core/graph/name_table.hpp"
#include "mfd/core/model/record.hpp"
#include "mfd/text/stream/raw_record.hpp"

namespace mfd {

/// Whether the file holds paths, by its name (.truth, .paths) or by `paths =` in its first header.
/// Only a regular file is looked into.
bool is_paths_file(const std::string& path);

/// Reads `weight node node ...` lines, and checks them against their header and the graph, which is
/// the record's or stands for it. Throws InvalidGraph, with `line` moved on to the fault.
Decomposition read_paths(const RawRecord& raw, Record& record, const InputGraph& graph,
                         const NameTable& names, std::uint64_t& line);

}  // namespace mfd
