#pragma once

#include "mfd/core/model/record.hpp"
#include "mfd/reads/thread/patches.hpp"

namespace mfd {

/// Adds a node for each patch, whose loci here name the record's nodes. A node that a patch leaves
/// or meets in its middle is split there, and the reads follow. The graph must have no subpaths.
///
/// Returns for each node where it starts among the old ones. That is empty, and nothing is changed,
/// if the patches would give the graph its first cycle.
std::vector<Locus> mend(Record& record, const std::vector<Patch>& patches);

}  // namespace mfd
