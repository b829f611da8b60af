#pragma once

#include "mfd/reads/thread/kmer_index.hpp"
#include "mfd/reads/thread/read_tally.hpp"

namespace mfd {

/// The k-mers of a rare strain that fell below the assembler's cutoff, between two that did not.
struct Patch {
  /// Where those two start.
  Locus from;
  Locus to;
  std::string bases;
  /// With each of the two: k - 1.
  std::uint32_t overlap;
};

/// For each graph: follows the reads from each dead end until they meet it again. A segment that is
/// flagged as an error needs no way on.
std::vector<std::vector<Patch>> find_patches(const SegmentGraph& graph, const ReadTally& tally,
                                             const Flags& is_error);

}  // namespace mfd
