#pragma once

#include "mfd/reads/thread/segment_graph.hpp"

namespace mfd {

/// An error that was made early, in synthesis or in PCR, is in many reads, and looks like a variant
/// of a rare strain. But a strain's variants lie in the same reads, while each error has its own.
///
/// If the rare variants of all graphs together mostly avoid each other, this flags the segments of
/// those that go with no other. Else it flags none. The reads name segments.
Flags find_lone_variants(const SegmentGraph& graph,
                         const std::vector<std::vector<ReadClass>>& reads);

}  // namespace mfd
