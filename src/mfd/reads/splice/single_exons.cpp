#include "mfd/reads/splice/single_exons.hpp"

namespace mfd {

const Depth& SingleExonJudge::footprint(std::optional<SampleId> sample) {
  std::optional<Depth>& kept = sample ? footprints_[*sample] : footprints_.back();
  if (kept) return *kept;
  Depth::Builder builder(bundle_.span);
  for (const Fragment& fragment : bundle_.fragments) {
    if (sample.value_or(fragment.sample) != fragment.sample) continue;
    for (const SplicedRead& read : fragment.reads()) builder.add(read.span, fragment.count);
  }
  return kept.emplace(builder.finish());
}

bool SingleExonJudge::stands_out(const Pileup& pileup, Span span) {
  const auto does = [&](const Pileup& reads, double least_depth, std::optional<SampleId> sample) {
    const double depth = reads.depth.mean(span);
    return depth >= least_depth &&
           depth >= tuning::single_exon_share * footprint(sample).mean(span);
  };
  // The background adds up over the samples too.
  if (does(pileup, tuning::single_exon_depth * std::sqrt(pileup.samples), {})) return true;
  return pileup.depth.mean(span) >= tuning::depth_in_one_sample &&
         std::ranges::any_of(pileup.of_samples(), [&](const Pileup& own) {
           return does(own, tuning::depth_in_one_sample, own.fragments.front().sample);
         });
}

}  // namespace mfd
