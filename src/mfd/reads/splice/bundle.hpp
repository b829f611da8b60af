#pragma once

#include <cmath>

#include "mfd/reads/splice/guide.hpp"
#include "mfd/reads/splice/tuning.hpp"
#include "mfd/reads/splice/waiting_reads.hpp"

namespace mfd {

/// Whether so many reads of a junction are lost in the noise of the depth at its site.
inline bool is_drowned(Flow reads, Flow depth) {
  return static_cast<double>(reads) < tuning::least_reads_over_noise * std::sqrt(depth);
}

/// The alignments of a stretch of a chromosome that no read, pair or known transcript leaves.
class Bundle {
 public:
  /// Whether what begins at this base lies so far beyond the rest that it starts the next bundle.
  bool ends_before(Position base) const {
    return !is_empty() && base > std::max(span.end + tuning::bundle_gap, last_mate_);
  }
  /// The transcript must outlive the bundle.
  void add(const KnownTranscript& transcript);
  /// Alignments must come in order. Returns the pair that this one completes, or null.
  const Fragment* add(const SplicedAlignment& alignment);
  /// Whether it is time for shrink().
  bool is_crowded() const { return fragments.size() >= merge_at_; }
  void shrink();
  /// Reads whose mates never came count alone.
  void close();

  bool is_empty() const { return span.end == 0; }

  Span span;
  IntronChains chains;
  std::vector<Fragment> fragments;
  KnownTranscripts known;

 private:
  void cover(Span more);
  SplicedRead count_junctions(const SplicedAlignment& alignment);
  void merge_similar_fragments();

  IntronChain chain_;
  /// Where the last mate of a proper pair begins. Other mates may be anywhere, and are not awaited.
  Position last_mate_ = 0;
  WaitingReads waiting_;
  std::size_t merge_at_ = tuning::most_kept_apart;
};

}  // namespace mfd
