#pragma once

#include <deque>

#include "mfd/reads/alignments/merged_alignments.hpp"
#include "mfd/reads/splice/bundle.hpp"
#include "mfd/reads/splice/library_survey.hpp"

namespace mfd {

/// A bundle with all that it takes to find its loci, on any thread.
struct PlacedBundle {
  Bundle bundle;
  std::string_view chromosome;
  /// As far as the reads up to its end show it.
  Experiment experiment = {};
  /// If the alignments broke off, the loci that reach beyond this base lack some of their reads.
  Position whole_up_to = std::numeric_limits<Position>::max();
};

/// Gathers the sorted alignments, and the guide's transcripts among them, into bundles.
class BundleReader {
 public:
  /// The alignments and the guide must outlive it. The guide may be empty.
  BundleReader(MergedAlignments& alignments, const Guide& guide, LibrarySurvey::Given given,
               std::size_t named_samples);

  /// Nothing at the end, or once the alignments have broken off.
  std::optional<PlacedBundle> next();

  const std::optional<BrokenAlignments>& fault() const { return fault_; }
  const LibrarySurvey& survey() const { return survey_; }
  /// Empty unless the samples have names.
  const std::vector<LibrarySurvey>& sample_surveys() const { return sample_surveys_; }
  Omissions omissions;

 private:
  void fill(Bundle& bundle);
  Experiment experiment_so_far();
  bool turn_to_next_chromosome();

  MergedAlignments& alignments_;
  LibrarySurvey survey_;
  std::vector<LibrarySurvey> sample_surveys_;
  /// For each sample: its library, and after how many reads that was last worked out.
  std::vector<std::pair<Library, Flow>> libraries_;
  std::optional<std::pair<std::string_view, Span>> region_;
  /// The guide's chromosomes that have not had their turn, and what is left of the present one.
  std::map<std::string_view, std::span<const KnownTranscript>> unseen_;
  std::span<const KnownTranscript> known_;
  std::string_view chromosome_;
  std::uint32_t chromosome_id_ = none;
  /// Read, but not yet in a bundle.
  const SplicedAlignment* waiting_ = nullptr;
  Position last_begin_ = 0;
  Flow reads_to_survey_;
  std::deque<PlacedBundle> ready_;
  bool has_more_reads_ = true;
  std::optional<BrokenAlignments> fault_;
};

}  // namespace mfd
