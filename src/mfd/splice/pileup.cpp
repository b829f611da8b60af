#include "mfd/splice/pileup.hpp"

#include <algorithm>

#include "mfd/splice/tuning.hpp"

namespace mfd {
namespace {

/// Unspliced long reads among spliced ones are mostly from unfinished transcripts, and would fill
/// the introns. So they count only where they are far more.
void add_unspliced_genes(const Pileup& pileup, Depth::Builder& depth) {
  std::vector<std::pair<Span, Flow>> reads;
  Depth::Builder builder(pileup.bundle.span);
  for (const Fragment& fragment : pileup.fragments) {
    if (fragment.is_spliced()) continue;
    for (const SplicedRead& read : fragment.reads())
      builder.add(reads.emplace_back(read.span, fragment.count).first, fragment.count);
  }
  const Depth spliced = depth.finish();
  const Depth unspliced = builder.finish();
  for (const auto& [span, count] : reads) {
    const Flow deepest = std::ranges::max(spliced.steps(span), {}, &Depth::Step::depth).depth;
    if (unspliced.mean(span) > tuning::unspliced_excess * static_cast<double>(deepest))
      depth.add(span, count);
  }
}

Depth depth_of(const Pileup& pileup) {
  Depth::Builder depth(pileup.bundle.span);
  for (const auto& [intron, reads] : pileup.introns) depth.add(intron, -reads);
  for (const Fragment& fragment : pileup.fragments) {
    if (pileup.library.has_long_reads && !fragment.is_spliced()) continue;
    for (const SplicedRead& read : fragment.reads()) depth.add(read.span, fragment.count);
  }
  if (pileup.library.has_long_reads) add_unspliced_genes(pileup, depth);
  return depth.finish();
}

}  // namespace

Pileup::Pileup(const Bundle& whole, const std::vector<Fragment>& own, Library kind)
    : bundle(whole), fragments(own), library(kind) {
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

}  // namespace mfd
