#pragma once

#include <set>

#include "mfd/reads/splice/pileup.hpp"

namespace mfd {

/// Where transcripts seem to begin and end, from left to right, although the reads go on.
struct TranscriptEnds {
  std::set<Position> begins;
  std::set<Position> ends;
  /// Cuts a little inside the ends of unspliced long reads. Without them a gene of one exon would
  /// be one node, and nothing would show the fit that its reads end together and are not broken
  /// off.
  std::set<Position> margins;
};

/// Adds the places within a stretch of exon at which the depth of short reads rises or falls.
void add_depth_steps(const Pileup& pileup, Span stretch, TranscriptEnds& found);

/// The places at which many long reads begin or end.
TranscriptEnds find_end_clusters(const Pileup& pileup);

}  // namespace mfd
