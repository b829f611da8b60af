#pragma once

// The likelihood of a gene's reads. The count of each class is Poisson, with the mean
//
//   stray(class) + sum over the transcripts that hold it of level * chance(class, transcript).
//
// A transcript's level is its fragments for each base, or for long reads its molecules. Short
// reads that start in one segment share a bias, which has a gamma law and is integrated out.

#include <cmath>

#include "mfd/core/model/fit_terms.hpp"
#include "mfd/fit/transcripts/read_law.hpp"
#include "mfd/fit/transcripts/sample_split.hpp"
#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {

struct Transcript {
  /// Empty for a precursor.
  NodeList nodes;
  /// With the overhangs of a known one.
  NodeRange extent = {};
  /// The classes that it holds, ascending, each with its chance up to a factor of the class's own.
  std::vector<Amount> chances = {};
  /// How many reads start in each segment at the level 1, ascending.
  std::vector<Amount> starts = {};
  double effective_length = 0;
  double length = 0;
  /// What it takes to describe it.
  double cost = 0;
  bool is_known = false;
  /// Only a precursor has a highest level: far more unspliced reads than spliced ones are a
  /// transcript of their own.
  double most_level = INFINITY;

  NodeRange ends() const { return {nodes.front(), nodes.back()}; }
};

class ReadModel {
 public:
  /// The terms must have a library.
  ReadModel(const Gene& of_gene, const FitTerms& terms);

  /// From now on only the reads of this sample count, which should have the model's library.
  void take_sample(std::size_t sample);

  /// Fills in the rest of a transcript from its nodes.
  void describe(Transcript& transcript);
  /// The transcript's mean depth at the level 1; for long reads, 1.
  double depth_per_level(const Transcript& transcript) const;
  /// Real shares waver along a gene, and enough reads would pay for transcripts that follow that.
  /// So all costs are multiplied by this, which grows with the depth around the nodes.
  double severity(NodeRange nodes) const;
  std::uint32_t deepest_stretch(NodeRange nodes) const;
  /// Which sample a read is from has no bias, so that needs only the severity of one sample. This
  /// is how much more it thus counts than the rest.
  double weight_of_samples(NodeRange nodes) const;
  /// The first class that starts in this node or after it.
  std::uint32_t first_class(NodeId node) const { return first_class_[node]; }

  const Gene& gene;
  const std::unique_ptr<const ReadLaw> law;
  /// For each stretch, the molecules that are not spliced yet. They hold the reads without a
  /// junction, for no cost.
  std::vector<Transcript> precursors;
  /// If set, the search tells the samples apart.
  std::optional<SampleSplit> split;
  /// Times the severity: a step of the levels that gains less is the last. One sample is fitted as
  /// closely as if it were alone.
  double calm = tuning::calm;
  double all_reads = 0;
  /// For each class.
  std::vector<double> counts;
  std::vector<double> strays;
  Flags is_unspliced;
  /// For each segment: the reads that start there, and the shape of their bias.
  std::vector<double> starting;
  std::vector<double> shapes;

 private:
  /// A transcript holds a class if it has the nodes of `wanted` among those of `asked`.
  struct Mask {
    std::uint32_t word;
    std::uint64_t asked;
    std::uint64_t wanted;
  };
  struct Extent {
    NodeId last;
    /// On either side of its first gap, or `none`.
    NodeId before_gap = none;
    NodeId after_gap = none;
    std::uint32_t masks_end = 0;
  };

  void add_stretch(const Gene::Stretch& stretch, double read_length);
  void add_choice(const std::vector<Gene::Link>& links);
  void add_class(const ReadClass& reads, Transcript& precursor);
  double cost_of_end(NodeId node, std::size_t side, double factor) const;
  double cost_of(const Transcript& transcript) const;

  double penalty_;
  /// For each stretch: what one of its fragments adds to the depths, be it a read or a pair.
  std::vector<double> fragment_bases_;
  std::vector<std::uint32_t> first_class_;
  std::vector<Extent> extents_;
  std::vector<Mask> masks_;
  std::vector<double> link_costs_;
  /// For the transcript at hand: a bit for each node, and the bases before each.
  std::vector<std::uint64_t> bits_;
  std::vector<double> offsets_;
};

}  // namespace mfd
