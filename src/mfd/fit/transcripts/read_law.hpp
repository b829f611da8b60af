#pragma once

// How the reads of a library fall on a transcript. All that differs between short and long reads is
// in short_reads.cpp and long_reads.cpp. Costs are in nats, and lengths in bases.

#include <memory>

#include "mfd/core/graph/library.hpp"
#include "mfd/fit/transcripts/gene.hpp"

namespace mfd {

/// A number that belongs to a class of reads, or to a segment.
struct Amount {
  std::uint32_t id;
  float value;
};

/// Where a class of reads lies on a molecule.
struct ReadPlace {
  /// The lengths of its first and its last segment, and the molecule's bases beyond each. Those are
  /// negative where the reads run past the end of a known transcript.
  std::array<double, 2> segment;
  std::array<double, 2> beyond;
  /// Between the segments on either side of its first gap.
  double gap;
  double molecule;
  /// See Gene::tail_side.
  std::optional<std::size_t> tail_side;
};

class ReadLaw {
 public:
  /// A change to the first seven changes the error of stored fits.
  struct Constants {
    /// What a transcript costs, unless the user says.
    double penalty;
    /// All costs are charged once more for each so much depth.
    double depth_for_severity;
    /// What a new chain of introns costs more in a locus that has known ones.
    double new_beside_known;
    /// The share that is charged of the cost of its choices of links, from the left and from the
    /// right.
    double route_share;
    /// What an end costs besides, times the share of the reads that go on there.
    double end_against_reads = 0;
    /// What a transcript costs more for each `depth_for_severity`, if the graph goes on at both its
    /// ends.
    double two_inner_ends = 0;
    double first_precursor_level;
    /// Whether a read is a molecule, whole or broken off. Its two ends then tell where to stop,
    /// each on its own, and no crossing over has to find out which exons go together.
    bool spans_molecule = false;
    /// For a TPM, the effective length is at least this share of the length. Real fragments crowd
    /// at the ends, so a short transcript has more than its length suggests.
    double least_effective_share = 0;
    /// To be written, a transcript needs this depth; and the second if its last exon is short.
    double least_depth = 0;
    double open_depth = 0;
    /// A known transcript needs only this depth.
    double least_known_depth;
    /// Any other needs a depth, and reads at each junction, of this many standard deviations of the
    /// count of the strongest that it overlaps.
    double minor_isoform;
    /// It also needs this share of that depth.
    double least_share = 0;
    /// It needs so many introns times spliced reads; or without introns, this depth.
    double least_junction_reads = 0;
  };

  explicit ReadLaw(const Constants& own) : constants(own) {}
  virtual ~ReadLaw() = default;

  /// How many reads start in each node of a transcript of this length, at the level 1. Returns
  /// their sum.
  virtual double list_starts(const Gene& gene, const NodeList& nodes, double length,
                             std::vector<Amount>& starts) const = 0;
  virtual std::vector<Amount> precursor_starts(const Gene& gene, NodeRange nodes) const = 0;
  /// Each up to a factor of the class's own.
  virtual double chance(const ReadPlace& place) const = 0;
  virtual double precursor_chance(const ReadPlace& place) const = 0;
  /// The mean count of a class from this segment that no transcript holds.
  virtual double strays(const Gene::Segment& origin) const = 0;
  /// About the level that so many reads from this segment would call for on their own.
  virtual double level_for(double reads, const Gene::Segment& origin) const = 0;
  /// The shape of the gamma law of the bias that the reads from this segment share.
  virtual double bias_shape(const Gene::Segment& origin) const = 0;
  /// The mean depth that this level gives a transcript, where a fragment covers so many bases.
  virtual double depth_per_level(double effective_length, double length, double covered) const = 0;

  const Constants constants;
};

std::unique_ptr<ReadLaw> law_of_short_reads(const Library& library);
std::unique_ptr<ReadLaw> law_of_long_reads();
inline std::unique_ptr<ReadLaw> law_of(const Library& library) {
  return library.has_long_reads ? law_of_long_reads() : law_of_short_reads(library);
}

}  // namespace mfd
