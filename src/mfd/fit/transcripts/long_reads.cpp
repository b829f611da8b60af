// A long read is a molecule, so a transcript's level is its number of reads. Such a read says far
// more than a short one, and so does a stray one: hence the higher penalty.

#include <cmath>

#include "mfd/fit/transcripts/read_law.hpp"

namespace mfd {
namespace {

class LongReads final : public ReadLaw {
 public:
  LongReads()
      : ReadLaw({.penalty = 7,
                 .depth_for_severity = 100,
                 .new_beside_known = 6,
                 .route_share = 0.3,
                 .first_precursor_level = 1,
                 .spans_molecule = true,
                 .least_known_depth = 0.7,
                 .minor_isoform = 0.15,
                 .least_junction_reads = 1.5}) {}

  double list_starts(const Gene& /*gene*/, const NodeList& nodes, double /*length*/,
                     std::vector<Amount>& starts) const override {
    starts.push_back({nodes.front(), 1});
    return 1;
  }
  std::vector<Amount> precursor_starts(const Gene& /*gene*/, NodeRange nodes) const override {
    return {{nodes.first, 1}};
  }

  double chance(const ReadPlace& place) const override {
    return chance_of_end(Gene::left, place) * chance_of_end(Gene::right, place);
  }
  double precursor_chance(const ReadPlace& place) const override {
    return unspliced * (place.segment[Gene::left] * place.segment[Gene::right]);
  }

  double strays(const Gene::Segment& origin) const override {
    return stray_factor * std::sqrt(origin.depth + 1);
  }
  double level_for(double reads, const Gene::Segment& /*origin*/) const override {
    return reads * 0.1;
  }
  /// So great a shape means that there is no bias.
  double bias_shape(const Gene::Segment& /*origin*/) const override { return 1e12; }
  double depth_per_level(double /*effective*/, double /*length*/,
                         double /*covered*/) const override {
    return 1;
  }

 private:
  static constexpr double stray_factor = 2.5e-5;
  /// The chance that an unspliced read runs from one given base to another.
  static constexpr double unspliced = 4e-7;
  /// The shares of the reads that reach the 5' and the 3' end; half of those come this close.
  static constexpr double whole_head = 0.4;
  static constexpr double whole_tail = 0.8;
  static constexpr double end_spread = 30;
  /// Of reads that run past the end of a known transcript, over those that stop as far short of it.
  static constexpr double overhanging = 0.3;

  /// The chance that a read ends in its segment: it reaches about the molecule's end, or has broken
  /// off anywhere.
  static double chance_of_end(std::size_t side, const ReadPlace& place) {
    const double whole = !place.tail_side          ? (whole_head + whole_tail) / 2
                         : side == place.tail_side ? whole_tail
                                                   : whole_head;
    const auto beyond = [](double away) { return end_spread / (end_spread + away); };
    const double distance = place.beyond[side];
    const double bases = place.segment[side];
    // Segments are cut where reads end together, so those end near the far side of theirs.
    if (distance < 0)
      return overhanging * whole *
             (beyond(-distance - std::min(bases, end_spread)) - beyond(-distance));
    return whole * (beyond(distance) - beyond(distance + bases)) / (1 - beyond(place.molecule)) +
           (1 - whole) * bases / place.molecule;
  }
};

}  // namespace

std::unique_ptr<ReadLaw> law_of_long_reads() { return std::make_unique<LongReads>(); }

}  // namespace mfd
