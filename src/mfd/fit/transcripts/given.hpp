#pragma once

#include <map>

#include "mfd/fit/transcripts/isoforms.hpp"

namespace mfd {

/// Transcripts that are given, and not searched for, together with the precursors.
class GivenTranscripts {
 public:
  /// The nodes are the gene's own. The gene must outlive this.
  GivenTranscripts(const Gene& gene, const FitTerms& terms,
                   const std::vector<WeightedNodes>& given);
  GivenTranscripts(const GivenTranscripts&) = delete;

  /// Takes a depth for each transcript, and fits only the precursors.
  void set_depths(const std::vector<double>& depths);
  /// Finds the likeliest depths, starting near these. A transcript without reads gets 0.
  std::vector<double> fit_depths(const std::vector<double>& first);

  // These need one of the two above.
  /// The negative log-likelihood of the reads, and the cost of the transcripts.
  double cost() const;
  /// For each transcript, with the reads that it accounts for.
  std::vector<Abundance> abundances() const;

  ReadModel model;

 private:
  void start_at(const std::vector<double>& depths);

  std::vector<Transcript> transcripts_;
  Background strays_;
  Isoforms isoforms_;
};

/// The same transcripts as each sample sees them. Samples of one library share a model.
class GivenBySample {
 public:
  /// All must outlive this.
  GivenBySample(const Gene& gene, const FitTerms& terms, const std::vector<WeightedNodes>& given)
      : gene_(gene), terms_(terms), given_(given) {}

  /// The result holds until the next call.
  GivenTranscripts& of(std::size_t sample);

 private:
  const Gene& gene_;
  const FitTerms& terms_;
  const std::vector<WeightedNodes>& given_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, GivenTranscripts> by_library_;
};

std::vector<double> weights_of(const std::vector<WeightedNodes>& paths);

/// Each known transcript with its depth in all samples together.
std::vector<WeightedNodes> weigh_known_transcripts(const Gene& gene, const FitTerms& terms);

/// Gives the transcripts a depth in each sample, by that sample's reads and library.
void weigh_by_sample(const Gene& gene, const FitTerms& terms,
                     std::vector<WeightedNodes>& transcripts);

}  // namespace mfd
