#include "mfd/reads/splice/unspliced_reads.hpp"

#include <algorithm>

#include "mfd/reads/splice/tuning.hpp"

namespace mfd {
namespace {

Span windows_of_ends(Span read) {
  return {read.begin / tuning::end_window, read.end / tuning::end_window};
}

Depth find_rivalry(Span whole, const Depth& spliced, const Depth& unspliced) {
  Depth::Builder rivalry(whole);
  for (const Span exon : spliced.covered()) {
    const std::span<const Depth::Step> steps = spliced.steps(exon);
    for (std::size_t at = 0; at < steps.size(); ++at) {
      const Span span{steps[at].begin, at + 1 < steps.size() ? steps[at + 1].begin : exon.end};
      if (unspliced.mean(span) <= tuning::unspliced_excess * static_cast<double>(steps[at].depth))
        rivalry.add(span, 1);
    }
  }
  return rivalry.finish();
}

}  // namespace

UnsplicedJudge::UnsplicedJudge(Span whole, const std::vector<Fragment>& fragments, Depth spliced,
                               const Depth& skipping)
    : spliced_(std::move(spliced)), skipping_(skipping) {
  Depth::Builder unspliced(whole);
  for (const Fragment& fragment : fragments) {
    if (fragment.is_spliced()) continue;
    unspliced.add(fragment.mates[0].span, fragment.count);
    by_ends_[windows_of_ends(fragment.mates[0].span)] += fragment.count;
  }
  unspliced_ = unspliced.finish();
  rivalry_ = find_rivalry(whole, spliced_, unspliced_);
}

Flow UnsplicedJudge::reads_like(Span read) const {
  const auto [begin, end] = windows_of_ends(read);
  Flow reads = 0;
  for (const Position first : {begin - 1, begin, begin + 1}) {
    for (auto some = by_ends_.lower_bound({first, end - 1});
         some != by_ends_.end() && some->first <= Span{first, end + 1}; ++some)
      reads += some->second;
  }
  return reads;
}

bool UnsplicedJudge::is_of_a_gene(Span read) const {
  const Flow rivalled = rivalry_.sum_before(read.end) - rivalry_.sum_before(read.begin);
  if (rivalled == 0) return true;
  // One spliced read may be a stray, and does not outweigh the depth of a gene.
  if (spliced_.mean(read) + skipping_.mean(read) <= 1 &&
      unspliced_.mean(read) >= tuning::single_exon_depth)
    return true;
  // Most of the read lies beyond the spliced gene, whose end it only overlaps.
  const Position middle = (read.begin + read.end) / 2;
  if (2 * rivalled < read.length() && skipping_.at(middle) + spliced_.at(middle) == 0) return true;
  // Whole molecules share both their ends. Within an exon, broken ones often do so too.
  const bool leaves_exons = read.length() - rivalled > tuning::end_window;
  const double rivals = spliced_.mean(read) * (leaves_exons ? 1 : tuning::whole_reads_in_exon);
  return static_cast<double>(reads_like(read)) >= std::max(tuning::single_exon_depth, rivals);
}

}  // namespace mfd
