#pragma once

#include "mfd/fit/transcripts/isoforms.hpp"

namespace mfd {

/// Transcripts that are given, and not searched for, together with the precursors.
class GivenTranscripts {
 public:
  /// The weights are depths, and the nodes are the gene's own. The model must outlive this.
  GivenTranscripts(ReadModel& model, const std::vector<WeightedNodes>& given);
  GivenTranscripts(const GivenTranscripts&) = delete;

  /// The negative log-likelihood of the reads, and the cost of the transcripts.
  double cost() const;
  /// For each transcript, with the reads that it accounts for.
  std::vector<Abundance> abundances() const;

 private:
  const ReadModel& model_;
  std::vector<Transcript> transcripts_;
  Background strays_;
  Isoforms isoforms_;
};

/// The depth of each known transcript that has any reads.
std::vector<WeightedNodes> weigh_known_transcripts(ReadModel& model);

}  // namespace mfd
