#pragma once

#include "mfd/reads/splice/bundle.hpp"

namespace mfd {

/// What the guide says of the strand of unspliced reads from an unstranded library. A known exon
/// keeps its reads within the other strand's introns. Where it overlaps an exon of the other
/// strand, the two share them by their depths beside the overlap.
class KnownStrands {
 public:
  KnownStrands(const Bundle& bundle, const std::vector<Strand>& chain_strands);

  /// The chance that it is from the forward strand. Nothing if it lies in no known exon.
  std::optional<double> forward_share(const Fragment& fragment) const;

 private:
  static constexpr Position width = 32;

  struct Bin {
    /// How many reads touch it.
    float reads = 0;
    /// Where exons of both strands lie.
    float forward_share = 0.5;
    /// A bit for each strand that has an exon here: of the guide or of a spliced read, and of the
    /// guide.
    std::uint8_t exons = 0;
    std::uint8_t known = 0;
  };

  std::span<Bin> bins_under(Span span);
  void mark_known(const KnownTranscripts& transcripts);
  void share_overlap(std::size_t first, std::size_t end);

  Position begin_;
  std::vector<Bin> bins_;
};

}  // namespace mfd
