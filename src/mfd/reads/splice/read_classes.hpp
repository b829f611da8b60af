#pragma once

#include "mfd/reads/splice/splice_graph.hpp"

namespace mfd {

/// Counts the fragments that cover the same segments. Unspliced ones that leave the segments are
/// left out. A pair has a gap where other segments could lie between its reads.
std::vector<ReadClass> count_read_classes(const Pileup& pileup, const SpliceGraph& graph,
                                          bool by_sample);

}  // namespace mfd
