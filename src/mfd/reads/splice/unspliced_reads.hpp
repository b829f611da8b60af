#pragma once

#include <map>

#include "mfd/reads/splice/depth.hpp"
#include "mfd/reads/splice/fragment.hpp"

namespace mfd {

/// Unspliced long reads among spliced ones are mostly from unfinished or broken transcripts, and
/// would fill the introns. This finds those that are of a gene of one exon instead.
class UnsplicedJudge {
 public:
  /// Of the spliced fragments, `spliced` has the exons and `skipping` the introns. `skipping` must
  /// outlive the judge.
  UnsplicedJudge(Span whole, const std::vector<Fragment>& fragments, Depth spliced,
                 const Depth& skipping);

  bool is_of_a_gene(Span read) const;

 private:
  /// The unspliced reads that begin and end about where this one does.
  Flow reads_like(Span read) const;

  Depth spliced_;
  Depth unspliced_;
  const Depth& skipping_;
  /// 1 in the exons of spliced reads, except where the unspliced ones are far more.
  Depth rivalry_;
  /// The unspliced reads, by the windows in which their two ends lie.
  std::map<Span, Flow> by_ends_;
};

}  // namespace mfd
