#include "mfd/reads/splice/library_survey.hpp"

#include "mfd/reads/splice/tuning.hpp"

namespace mfd {

void LibrarySurvey::see(const SplicedAlignment& alignment) {
  ++reads_;
  if (alignment.is_paired) ++paired_reads_;
  if (alignment.mate_begin) ++reads_without_mate_;
  if (!alignment.is_paired && alignment.read_length > tuning::longest_short_read) ++long_reads_;
  aligned_bases_ += alignment.span.length();
  if (alignment.introns.empty() && alignment.tagged == Strand::unknown) return;
  for (const SplicedAlignment::Intron& intron : alignment.introns)
    aligned_bases_ -= intron.span.length();
  ++(alignment.tagged == Strand::unknown         ? untagged_
     : alignment.tagged == alignment.orientation ? agreeing_
                                                 : disagreeing_);
}

std::size_t LibrarySurvey::plain_length(const Fragment& pair, const IntronChains& chains) {
  const auto length = static_cast<std::size_t>(pair.mates[1].span.end - pair.mates[0].span.begin);
  return pair.is_spliced() || length >= longest_fragment ||
                 chains.has_intron_from({pair.mates[0].span.end, pair.mates[1].span.begin})
             ? 0
             : length;
}

void LibrarySurvey::see_pair(std::size_t plain_length) {
  reads_without_mate_ -= 2;
  if (plain_length == 0) return;
  ++pairs_;
  ++pairs_of_length_[plain_length];
}

Library LibrarySurvey::library() const {
  if (given_.has_long_reads.value_or(looks_long())) return {true};
  Library library{
      false, static_cast<std::uint32_t>((aligned_bases_ + reads_ / 2) / std::max<Flow>(reads_, 1))};
  // A guide has records even if there is no read at all.
  if (reads_ == 0) library.read_length = 1;
  // The median, to the nearest ten, so that most records of a run agree on it.
  for (Flow shorter = 0; 2 * shorter < pairs_;)
    shorter += pairs_of_length_[library.fragment_length++];
  library.fragment_length = (library.fragment_length + 4) / 10 * 10;
  return library;
}

Strandedness LibrarySurvey::strandedness() const {
  return given_.strandedness.value_or(strandedness_by_votes());
}

Strandedness LibrarySurvey::strandedness_by_votes() const {
  const auto outvotes = [](Flow most, Flow rest) {
    return most >= tuning::least_strand_votes + tuning::votes_for_each_against * rest;
  };
  return outvotes(agreeing_, disagreeing_)   ? Strandedness::forward
         : outvotes(disagreeing_, agreeing_) ? Strandedness::reverse
                                             : Strandedness::unstranded;
}

bool LibrarySurvey::contradicts_given_strands() const {
  if (strandedness() == strandedness_by_votes()) return false;
  if (strandedness() == Strandedness::unstranded) return true;
  const Flow against = strandedness() == Strandedness::forward ? disagreeing_ : agreeing_;
  return against > tuning::votes_against_the_user + (agreeing_ + disagreeing_ - against) / 3;
}

std::string LibrarySurvey::describe_votes() const {
  return std::to_string(100 * agreeing_ / (agreeing_ + disagreeing_)) +
         "% of the reads with a strand tag are forward";
}

std::vector<std::string> LibrarySurvey::warnings(bool is_of_a_region) const {
  std::vector<std::string> lines;
  if (library().has_long_reads != looks_long())
    lines.push_back(std::string("the reads contradict --reads, as they look ") +
                    (looks_long() ? "long" : "short") + "; check the option, or leave it out");
  if (!given_.has_long_reads && 100 * (looks_long() ? paired_reads_ : long_reads_) > reads_)
    lines.emplace_back(
        "short and long reads are mixed, and were all taken for one kind; assemble them apart");
  if (contradicts_given_strands())
    lines.push_back("the reads contradict --stranded, as " + describe_votes() +
                    "; check the option, or leave it out");
  if (untagged_ > agreeing_ + disagreeing_ && strandedness() == Strandedness::unstranded)
    lines.emplace_back(
        "most spliced reads have no tag for their strand, so transcripts may get none; give "
        "--stranded, or align with STAR's --outSAMstrandField intronMotif");
  if (!is_of_a_region && 4 * reads_without_mate_ > reads_)
    lines.push_back("the mates of " + std::to_string(reads_without_mate_) + " of the " +
                    std::to_string(reads_) +
                    " reads were not found, so those count alone; check that the file has both "
                    "reads of each pair, under one name, and run samtools fixmate");
  return lines;
}

std::string LibrarySurvey::describe() const {
  const Library found = library();
  std::string text =
      std::to_string(reads_) +
      (found.has_long_reads ? " long reads"
                            : " short reads of " + std::to_string(found.read_length) + " bases");
  if (found.fragment_length > 0)
    text += ", paired, from fragments of " + std::to_string(found.fragment_length);
  if (reads_without_mate_ > 0)
    text += ", but " + std::to_string(reads_without_mate_) +
            " count alone, as their mates were not found";
  constexpr std::array names{"; unstranded", "; stranded, forward", "; stranded, reverse"};
  text += names[static_cast<std::size_t>(strandedness())];
  if (agreeing_ + disagreeing_ > 0) text += " (" + describe_votes() + ")";
  return text;
}

}  // namespace mfd
