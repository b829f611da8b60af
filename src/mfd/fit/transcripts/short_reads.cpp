// Short reads start anywhere in a transcript, so its level is its fragments for each base.

#include <cmath>
#include <utility>

#include "mfd/fit/transcripts/read_law.hpp"

namespace mfd {
namespace {

class ShortReads final : public ReadLaw {
 public:
  explicit ShortReads(const Library& library)
      : ReadLaw({.penalty = 1.2,
                 .depth_for_severity = 300,
                 .new_beside_known = 4,
                 .route_share = 0.1,
                 .end_against_reads = 50,
                 .two_inner_ends = 40,
                 .first_precursor_level = 1e-3,
                 .least_depth = 0.6,
                 .open_depth = 2.5,
                 .least_known_depth = 0.2,
                 .minor_isoform = 0.2,
                 .least_share = 0.04}),
        read_length_(library.read_length),
        fragment_length_(std::max(library.fragment_length, library.read_length)) {}

  double list_starts(const Gene& gene, const NodeList& nodes, double length,
                     std::vector<Amount>& starts) const override {
    const double all = starts_within(length);
    for (double ahead = all; const NodeId node : nodes) {
      const double after = starts_within(length -= gene.segments[node].length());
      starts.push_back({node, static_cast<float>(std::exchange(ahead, after) - after)});
    }
    return all;
  }

  std::vector<Amount> precursor_starts(const Gene& gene, NodeRange nodes) const override {
    std::vector<Amount> starts;
    for (NodeId node = nodes.first; node <= nodes.last; ++node)
      starts.push_back({node, static_cast<float>(gene.segments[node].length())});
    return starts;
  }

  /// The chance that a fragment whose reads do not overlap has so many bases between them.
  double chance(const ReadPlace& place) const override {
    const double within = std::min(place.beyond[0], place.beyond[1]) < 0 ? overhanging : 1;
    if (place.gap == 0) return within;
    const double reads = 2 * read_length_;
    return within *
           (odd_gaps + (1 + odds_of_shorter(reads)) / (1 + odds_of_shorter(reads + place.gap)));
  }
  double precursor_chance(const ReadPlace& place) const override { return chance(place); }

  double strays(const Gene::Segment& origin) const override {
    return stray_share * std::min(origin.depth + 1, deepest_for_strays) / (2 * read_length_);
  }
  double level_for(double reads, const Gene::Segment& origin) const override {
    return reads * (3 / (origin.length() + 20));
  }
  double bias_shape(const Gene::Segment& origin) const override {
    return least_bias_shape * (1 + origin.length() / bias_length);
  }
  double depth_per_level(double effective_length, double length, double covered) const override {
    return effective_length * covered / length;
  }

 private:
  /// Strays are this share of the level in their segment, up to that depth. Else they and a great
  /// bias would explain a deep gene best.
  static constexpr double stray_share = 0.0004;
  static constexpr double deepest_for_strays = 500;
  /// The shape of a segment's bias, and the length for which that grows by as much again.
  static constexpr double least_bias_shape = 8;
  static constexpr double bias_length = 50;
  /// The scale of the fragments' lengths over their median; and what their law leaves to those that
  /// are too short for it, and too long.
  static constexpr double fragment_spread = 0.12;
  static constexpr double odd_fragments = 0.02;
  static constexpr double odd_gaps = 0.001;
  /// The chance of a fragment that runs past the end of a known transcript.
  static constexpr double overhanging = 0.002;

  /// The lengths of fragments have a logistic law. This is the odds that one is shorter than so
  /// much.
  double odds_of_shorter(double bases) const {
    return std::exp(std::min((bases / fragment_length_ - 1) / fragment_spread, 50.0));
  }

  /// A fragment that starts within the last bases of a transcript must be shorter than those, so
  /// this is the law's integral; and a little more, for the fragments that it does not expect.
  double starts_within(double bases) const {
    const double usual = bases > 3 * fragment_length_ ? bases - fragment_length_
                                                      : fragment_spread * fragment_length_ *
                                                            std::log1p(odds_of_shorter(bases));
    return odd_fragments * bases + (1 - odd_fragments) * usual;
  }

  double read_length_;
  double fragment_length_;
};

}  // namespace

std::unique_ptr<ReadLaw> law_of_short_reads(const Library& library) {
  return std::make_unique<ShortReads>(library);
}

}  // namespace mfd
