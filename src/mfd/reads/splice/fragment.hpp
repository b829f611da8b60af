#pragma once

#include <array>
#include <span>

#include "mfd/reads/splice/intron_chains.hpp"

namespace mfd {

/// One read or a pair, and how many are like it.
struct Fragment {
  /// The reads, from left to right. The second is empty without a mate.
  std::array<SplicedRead, 2> mates;
  Flow count = 1;
  /// That of its first read. After orient_fragments() it is the strand that this gives its
  /// transcript.
  Strand orientation = Strand::unknown;
  /// The strand by the tags of its reads. It matters only where its junctions have no strand.
  Strand tagged = Strand::unknown;
  SampleId sample = 0;

  std::span<const SplicedRead> reads() const { return {mates.data(), is_pair() ? 2U : 1U}; }
  std::span<SplicedRead> reads() { return {mates.data(), is_pair() ? 2U : 1U}; }
  bool is_pair() const { return mates[1].span.length() > 0; }
  bool is_spliced() const { return mates[0].chain != 0 || mates[1].chain != 0; }
};

}  // namespace mfd
