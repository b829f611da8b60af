#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <vector>

#include "mfd/core/graph/node_facts.hpp"

namespace mfd {

/// A base of a chromosome, counted from 0.
using Position = std::int64_t;

/// The bases from `begin` up to, but without, `end`.
struct Span {
  Position begin = 0;
  Position end = 0;

  Position length() const { return end - begin; }
  auto operator<=>(const Span&) const = default;  // NOLINT(modernize-use-nullptr)
};

constexpr Strand opposite(Strand strand) {
  return strand == Strand::unknown   ? strand
         : strand == Strand::forward ? Strand::reverse
                                     : Strand::forward;
}

constexpr int vote_of(Strand strand) {
  return strand == Strand::forward ? 1 : strand == Strand::reverse ? -1 : 0;
}

using SampleId = std::uint16_t;

/// One read where its aligner placed it.
struct SplicedAlignment {
  struct Intron {
    Span span;
    /// Bases from it to the nearest insertion or deletion, less twice the length of that.
    Position clearance;
  };

  std::uint32_t chromosome = 0;
  SampleId sample = 0;
  Span span;
  std::vector<Intron> introns;
  /// The read's length, with its clipped bases.
  Position read_length = 0;
  /// The transcript's strand, by the aligner's tags.
  Strand tagged = Strand::unknown;
  /// The strand of the read, or of the first read of its pair.
  Strand orientation = Strand::forward;
  /// The read has no other alignment.
  bool is_unique = true;
  bool is_paired = false;
  bool is_second = false;
  /// The aligner vouches for the pair, however far apart its reads lie.
  bool is_proper = false;
  /// If the other read can be of the same fragment: where it begins, and a hash of their name.
  std::optional<Position> mate_begin;
  std::uint64_t name = 0;
};

}  // namespace mfd
