// Short reads start anywhere in a transcript, so its level is its fragments for each base.

#include <cmath>
#include <map>
#include <utility>

#include "mfd/fit/transcripts/read_law.hpp"

namespace mfd {
namespace {

/// The lengths of fragments have a logistic law. It is tabulated, as a search asks for it all the
/// time.
class FragmentLengths {
 public:
  explicit FragmentLengths(std::uint32_t median) : median_(median) {
    for (std::uint32_t bases = 0; bases <= std::min(reach * median, most_tabulated); ++bases)
      table_.push_back(computed(bases));
  }

  /// The share of the fragments.
  double longer_than(double bases) const { return at(bases).longer; }
  /// A fragment that starts within the last bases of a transcript must be shorter than those, so
  /// this is the law's integral.
  double starts_within(double bases) const {
    return bases > reach * median_ ? bases - median_ : at(bases).starts;
  }

 private:
  /// The scale of the lengths over their median; and how many medians the longest has.
  static constexpr double spread = 0.12;
  static constexpr std::uint32_t reach = 3;
  static constexpr std::uint32_t most_tabulated = 3000;

  struct Entry {
    double longer;
    double starts;
  };
  Entry computed(double bases) const {
    const double odds_of_shorter = std::exp(std::min((bases / median_ - 1) / spread, 50.0));
    return {1 / (1 + odds_of_shorter), spread * median_ * std::log1p(odds_of_shorter)};
  }
  Entry at(double bases) const {
    return bases < static_cast<double>(table_.size()) ? table_[static_cast<std::size_t>(bases)]
                                                      : computed(bases);
  }

  double median_;
  std::vector<Entry> table_;
};

/// The records of a run share a few tables.
std::shared_ptr<const FragmentLengths> lengths_around(std::uint32_t median) {
  constexpr std::size_t most_kept = 64;
  static thread_local std::map<std::uint32_t, std::shared_ptr<const FragmentLengths>> tables;
  if (tables.size() > most_kept) tables.clear();
  std::shared_ptr<const FragmentLengths>& table = tables[median];
  if (!table) table = std::make_shared<FragmentLengths>(median);
  return table;
}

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
                 .least_effective_share = 0.75,
                 .least_depth = 0.6,
                 .open_depth = 2.5,
                 .least_known_depth = 0.2,
                 .minor_isoform = 0.2,
                 .least_share = 0.04}),
        read_length_(library.read_length),
        lengths_(lengths_around(library.fragment_length > 0
                                    ? std::max(library.fragment_length, library.read_length)
                                    : std::max(library.read_length, 2 * trimmed) - trimmed)) {}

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
           (odd_gaps + lengths_->longer_than(reads + place.gap) / lengths_->longer_than(reads));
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
  /// The bases at the two ends of a read that do not count for where it lies. The length of pairs
  /// is measured on those without an intron, which are shorter by about as much.
  static constexpr std::uint32_t trimmed = 16;
  /// Strays are this share of the level in their segment, up to that depth. Else they and a great
  /// bias would explain a deep gene best.
  static constexpr double stray_share = 0.0004;
  static constexpr double deepest_for_strays = 500;
  /// The shape of a segment's bias, and the length for which that grows by as much again.
  static constexpr double least_bias_shape = 8;
  static constexpr double bias_length = 50;
  /// What the law of their lengths leaves to fragments that are too short for it, and too long.
  static constexpr double odd_fragments = 0.02;
  static constexpr double odd_gaps = 0.001;
  /// The chance of a fragment that runs past the end of a known transcript.
  static constexpr double overhanging = 0.002;

  double starts_within(double bases) const {
    return odd_fragments * bases + (1 - odd_fragments) * lengths_->starts_within(bases);
  }

  double read_length_;
  std::shared_ptr<const FragmentLengths> lengths_;
};

}  // namespace

std::unique_ptr<ReadLaw> law_of_short_reads(const Library& library) {
  return std::make_unique<ShortReads>(library);
}

}  // namespace mfd
