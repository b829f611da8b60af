#include "mfd/reads/alignments/bundle_reader.hpp"

#include "mfd/reads/splice/loci.hpp"

namespace mfd {

BundleReader::BundleReader(MergedAlignments& alignments, const Guide& guide,
                           LibrarySurvey::Given given)
    : alignments_(alignments),
      survey_(given),
      region_(alignments.region()),
      reads_to_survey_(guide.chromosomes.empty() ? 0 : tuning::reads_before_a_guided_locus) {
  for (const auto& [name, transcripts] : guide.chromosomes) {
    if (!region_ || region_->first == name) unseen_[name] = transcripts;
  }
}

// The guide's chromosomes without any read come last.
bool BundleReader::turn_to_next_chromosome() {
  if (waiting_ == nullptr && unseen_.empty()) return false;
  chromosome_id_ = waiting_ != nullptr ? waiting_->chromosome : none;
  chromosome_ =
      waiting_ != nullptr ? alignments_.chromosome(chromosome_id_) : unseen_.begin()->first;
  if (const auto own = unseen_.extract(chromosome_)) known_ = own.mapped();
  return true;
}

// The bundle stays empty if nothing is left.
void BundleReader::fill(Bundle& bundle) {
  for (;;) {
    if (waiting_ == nullptr && has_more_reads_)
      has_more_reads_ = (waiting_ = alignments_.next(omissions)) != nullptr;
    const bool has_read = waiting_ != nullptr && waiting_->chromosome == chromosome_id_;
    if (!known_.empty() && (!has_read || known_.front().span().begin <= waiting_->span.begin)) {
      const Span span = known_.front().span();
      if (bundle.ends_before(span.begin)) return;
      if (!region_ || (span.begin < region_->second.end && region_->second.begin < span.end))
        bundle.add(known_.front());
      known_ = known_.subspan(1);
    } else if (has_read) {
      if (bundle.ends_before(waiting_->span.begin)) return;
      last_begin_ = waiting_->span.begin;
      if (bundle.is_crowded()) thin_out(bundle, survey_.library());
      survey_.see(*waiting_);
      if (const Fragment* const pair = bundle.add(*std::exchange(waiting_, nullptr)))
        survey_.see_pair(*pair, bundle.chains);
    } else if (!bundle.is_empty() || !turn_to_next_chromosome()) {
      return;
    }
  }
}

std::optional<PlacedBundle> BundleReader::next() {
  while (!fault_ && (ready_.empty() || (has_more_reads_ && survey_.reads() < reads_to_survey_))) {
    PlacedBundle& placed = ready_.emplace_back();
    try {
      fill(placed.bundle);
    } catch (const BrokenAlignments& broken) {
      fault_ = broken;
      if (!broken.is_unsorted) placed.whole_up_to = last_begin_ - tuning::bundle_gap;
    }
    placed.chromosome = chromosome_;
    if (!placed.bundle.is_empty()) continue;
    ready_.pop_back();
    break;
  }
  if (ready_.empty()) return {};
  PlacedBundle first = std::move(ready_.front());
  ready_.pop_front();
  first.protocol = survey_.protocol();
  return first;
}

}  // namespace mfd
