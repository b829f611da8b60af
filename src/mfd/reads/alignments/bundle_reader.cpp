#include "mfd/reads/alignments/bundle_reader.hpp"

#include "mfd/reads/splice/loci.hpp"

namespace mfd {

BundleReader::BundleReader(MergedAlignments& alignments, const Guide& guide,
                           LibrarySurvey::Given given, std::size_t named_samples)
    : alignments_(alignments),
      survey_(given),
      sample_surveys_(named_samples, survey_),
      libraries_(named_samples),
      region_(alignments.region()),
      reads_to_survey_(guide.chromosomes.empty() && named_samples < 2
                           ? 0
                           : tuning::reads_before_the_first_locus *
                                 std::max<Flow>(named_samples, 1)) {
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
      LibrarySurvey* const own =
          sample_surveys_.empty() ? nullptr : &sample_surveys_[waiting_->sample];
      if (own != nullptr) own->see(*waiting_);
      if (const Fragment* const pair = bundle.add(*std::exchange(waiting_, nullptr))) {
        const std::size_t length = LibrarySurvey::plain_length(*pair, bundle.chains);
        survey_.see_pair(length);
        if (own != nullptr) own->see_pair(length);
      }
    } else if (!bundle.is_empty() || !turn_to_next_chromosome()) {
      return;
    }
  }
}

Experiment BundleReader::experiment_so_far() {
  Experiment experiment{survey_.library(), {}, !sample_surveys_.empty()};
  if (sample_surveys_.empty()) experiment.samples = {{experiment.library, survey_.strandedness()}};
  for (const LibrarySurvey& sample : sample_surveys_) {
    auto& [library, reads] = libraries_[experiment.samples.size()];
    // A median takes long to find, and hardly changes with a few more reads.
    if (sample.reads() > reads + reads / 16)
      std::tie(library, reads) = std::pair(sample.library(), sample.reads());
    const bool is_own = reads > 0 && library.has_long_reads == experiment.library.has_long_reads;
    experiment.samples.push_back({is_own ? library : experiment.library, sample.strandedness()});
  }
  return experiment;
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
  first.experiment = experiment_so_far();
  return first;
}

}  // namespace mfd
