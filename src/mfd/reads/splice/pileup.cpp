#include "mfd/reads/splice/pileup.hpp"

#include <algorithm>

#include "mfd/reads/splice/unspliced_reads.hpp"

namespace mfd {
namespace {

Depth depth_of(Pileup& pileup) {
  Depth::Builder depth(pileup.bundle.span);
  for (const auto& [intron, reads] : pileup.introns) depth.add(intron, -reads);
  const auto add_those = [&](const auto& is_exonic) {
    for (const Fragment& fragment : pileup.fragments) {
      if (!is_exonic(fragment)) continue;
      for (const SplicedRead& read : fragment.reads()) depth.add(read.span, fragment.count);
      if (pileup.library.has_long_reads)
        pileup.molecules.push_back({fragment.mates[0].span, fragment.count, fragment.is_spliced()});
    }
  };
  add_those(
      [&](const Fragment& any) { return !pileup.library.has_long_reads || any.is_spliced(); });
  if (!pileup.library.has_long_reads) return depth.finish();
  const UnsplicedJudge judge(pileup.bundle.span, pileup.fragments, depth.finish(), pileup.skipping);
  add_those([&](const Fragment& any) {
    return !any.is_spliced() && judge.is_of_a_gene(any.mates[0].span);
  });
  return depth.finish();
}

}  // namespace

Pileup::Pileup(const Bundle& whole, std::vector<Fragment> own, Library kind)
    : bundle(whole), fragments(std::move(own)), library(kind) {
  if (fragments.empty() && bundle.known.empty()) return;
  std::vector<Flow> of_chain(bundle.chains.size());
  for (const Fragment& fragment : fragments) {
    for (const SplicedRead& read : fragment.reads()) of_chain[read.chain] += fragment.count;
  }
  std::vector<Flow> of_junction(bundle.chains.junctions.size());
  for (ChainId chain = 0; chain < of_chain.size(); ++chain) {
    for (const JunctionId id : bundle.chains.of(chain)) of_junction[id] += of_chain[chain];
  }
  Depth::Builder skips(bundle.span);
  for (JunctionId id = 0; id < of_junction.size(); ++id) {
    if (of_junction[id] == 0) continue;
    const auto [intron, reads] =
        introns.emplace_back(bundle.chains.junctions[id].intron, of_junction[id]);
    sites[intron.begin].leaving += reads;
    sites[intron.end].entering += reads;
    skips.add(intron, reads);
  }
  std::ranges::sort(introns);
  skipping = skips.finish();
  depth = depth_of(*this);
}

const std::vector<Pileup>& Pileup::of_samples() const {
  if (samples == 1 || !of_samples_.empty()) return of_samples_;
  std::vector<std::vector<Fragment>> sorted(samples);
  for (const Fragment& fragment : fragments) sorted[fragment.sample].push_back(fragment);
  for (std::vector<Fragment>& own : sorted) {
    if (!own.empty()) of_samples_.emplace_back(bundle, std::move(own), library);
  }
  return of_samples_;
}

}  // namespace mfd
