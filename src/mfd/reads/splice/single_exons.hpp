#pragma once

#include "mfd/reads/splice/pileup.hpp"

namespace mfd {

/// A gene of one exon has to stand out from the introns, and from the other strand's strays.
class SingleExonJudge {
 public:
  /// The bundle must outlive it.
  SingleExonJudge(const Bundle& bundle, std::size_t samples)
      : bundle_(bundle), footprints_(samples + 1) {}

  /// Whether these reads of one strand do so, in all samples together or in one alone.
  bool stands_out(const Pileup& pileup, Span span);

 private:
  const Depth& footprint(std::optional<SampleId> sample);

  const Bundle& bundle_;
  /// For each sample, and last for all: the depth on both strands, where a read covers its introns
  /// too.
  std::vector<std::optional<Depth>> footprints_;
};

}  // namespace mfd
