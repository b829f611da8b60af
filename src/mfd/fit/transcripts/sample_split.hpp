#pragma once

// Samples as evidence. Each transcript has its own share in each sample, and all samples have the
// same bias. So beside the cost of all reads together, there is that of which sample each read of a
// class is from:
//
//   -sum over classes c and samples s of  n(s, c) * ln(mean(s, c) / mean(c)).
//
// Isoforms whose shares move from sample to sample then come apart. Samples with other lengths of
// reads or fragments fall into other classes, so each is compared only within a group of like ones.

#include <span>

#include "mfd/fit/transcripts/gene.hpp"

namespace mfd {

struct Isoform;

class SampleSplit {
 public:
  /// The gene must have several samples.
  explicit SampleSplit(const Gene& gene);

  /// What the members span: the classes from `first` on, with their means without the members.
  struct Classes {
    std::uint32_t first;
    std::span<const double> background;
  };

  /// A step of expectation and maximisation.
  void improve(std::span<Isoform> members, Classes classes) const;
  /// Less that of shares which are the same for all members.
  double cost(std::span<const Isoform> members, Classes classes) const;
  std::size_t samples() const { return samples_; }
  /// A row with each sample's share of the reads in a stretch.
  std::span<const float> usual(std::uint32_t stretch) const {
    return std::span(usual_).subspan(stretch * columns_, columns_);
  }
  /// Into how many samples of the deepest one's size a stretch's reads would go.
  double samples_in(std::uint32_t stretch) const {
    return 1 / std::ranges::max(usual(stretch).first(samples_));
  }

 private:
  /// Fills the columns of the groups with the sums of their samples.
  void add_up_groups(float* row) const;
  double cost_of_class(std::size_t id, const float* means) const;
  std::vector<float>& means_of(std::span<const Isoform> members, Classes classes) const;

  std::size_t samples_;
  /// A row has a column for each sample, in an order of its own; then one for each group; and then
  /// some that mean nothing.
  std::size_t columns_;
  /// The first sample of each group, and last their number.
  std::vector<std::size_t> group_starts_;
  /// A row for each class, and one for each stretch.
  std::vector<float> counts_;
  std::vector<float> usual_;
  std::vector<std::uint32_t> stretch_of_class_;
  /// For each class, the cost at the usual shares.
  std::vector<double> usual_cost_;
};

}  // namespace mfd
