#include "mfd/reads/splice/known_strands.hpp"

namespace mfd {
namespace {

constexpr std::uint8_t forward_bit = 1;
constexpr std::uint8_t reverse_bit = 2;
constexpr std::uint8_t both_bits = forward_bit | reverse_bit;

constexpr std::uint8_t bit_of(Strand strand) {
  return strand == Strand::forward ? forward_bit : strand == Strand::reverse ? reverse_bit : 0;
}

}  // namespace

std::span<KnownStrands::Bin> KnownStrands::bins_under(Span span) {
  return {bins_.begin() + (span.begin - begin_) / width,
          bins_.begin() + (span.end - 1 - begin_) / width + 1};
}

KnownStrands::KnownStrands(const Bundle& bundle, const std::vector<Strand>& chain_strands)
    : begin_(bundle.span.begin), bins_(bundle.span.length() / width + 1) {
  for (const Fragment& fragment : bundle.fragments) {
    for (const SplicedRead& read : fragment.reads()) {
      bundle.chains.for_each_exon(read, [&](Span exon) {
        for (Bin& bin : bins_under(exon)) {
          bin.reads += static_cast<float>(fragment.count);
          bin.exons |= bit_of(chain_strands[read.chain]);
        }
      });
    }
  }
  mark_known(bundle.known);
  for (std::size_t first = 0, end = 0; first < bins_.size(); first = end + 1) {
    for (end = first; end < bins_.size() && bins_[end].exons == both_bits;) ++end;
    if (end > first) share_overlap(first, end);
  }
}

// A transcript without a strand takes that of a known one which it overlaps, so that its reads stay
// together.
void KnownStrands::mark_known(const KnownTranscripts& transcripts) {
  const auto for_each_bin = [&](const KnownTranscript& transcript, const auto& visit) {
    for (const Span exon : transcript.exons) std::ranges::for_each(bins_under(exon), visit);
  };
  for (const bool has_strand : {true, false}) {
    for (const KnownTranscript* transcript : transcripts) {
      if ((transcript->strand != Strand::unknown) != has_strand) continue;
      std::uint8_t bit = bit_of(transcript->strand);
      if (!has_strand) for_each_bin(*transcript, [&](const Bin& bin) { bit |= bin.known; });
      for_each_bin(*transcript, [own = bit == both_bits ? forward_bit : bit](Bin& bin) {
        bin.known |= own;
        bin.exons |= own;
      });
    }
  }
}

void KnownStrands::share_overlap(std::size_t first, std::size_t end) {
  const auto mean_reads = [&](std::size_t from, std::size_t to,
                              std::uint8_t exons) -> std::optional<double> {
    double reads = 0;
    double bins = 0;
    for (std::size_t at = from; at < std::min(to, bins_.size()); ++at) {
      if (bins_[at].exons != exons) continue;
      reads += bins_[at].reads;
      ++bins;
    }
    return bins >= 2 ? std::optional(reads / bins) : std::nullopt;
  };
  constexpr std::size_t flank = tuning::beside_an_overlap / width;
  const std::size_t from = first - std::min(first, flank);
  const std::optional<double> forward = mean_reads(from, end + flank, forward_bit);
  const std::optional<double> reverse = mean_reads(from, end + flank, reverse_bit);
  if (!forward && !reverse) return;
  // An exon that lies wholly in the other has what that leaves over.
  const double left_over = std::max(
      mean_reads(first, end, both_bits).value_or(0) - forward.value_or(reverse.value_or(0)), 0.0);
  const double share = (forward.value_or(left_over) + 1e-3) /
                       (forward.value_or(left_over) + reverse.value_or(left_over) + 2e-3);
  for (Bin& bin : std::span(bins_).subspan(first, end - first))
    bin.forward_share = static_cast<float>(share);
}

std::optional<double> KnownStrands::forward_share(const Fragment& fragment) const {
  const Bin& left = bins_[(fragment.mates[0].span.begin - begin_) / width];
  const Bin& right = bins_[(fragment.reads().back().span.end - 1 - begin_) / width];
  const std::uint8_t fitting = left.exons & right.exons;
  if ((fitting & (left.known | right.known)) == 0) return {};
  return fitting == both_bits ? left.forward_share : fitting == forward_bit ? 1 : 0;
}

}  // namespace mfd
