#include "mfd/splice/library_survey.hpp"

#include "mfd/splice/tuning.hpp"

namespace mfd {

void LibrarySurvey::see(const SplicedAlignment& alignment) {
  ++reads_;
  if (alignment.is_paired) ++paired_reads_;
  if (!alignment.is_paired && alignment.read_length > tuning::longest_short_read) ++long_reads_;
  aligned_bases_ += alignment.span.length();
  if (alignment.introns.empty()) return;
  for (const SplicedAlignment::Intron& intron : alignment.introns)
    aligned_bases_ -= intron.span.length();
  ++(alignment.tagged == Strand::unknown         ? untagged_
     : alignment.tagged == alignment.orientation ? agreeing_
                                                 : disagreeing_);
}

void LibrarySurvey::see_pair(const Fragment& pair, const IntronChains& chains) {
  const auto length = static_cast<std::size_t>(pair.mates[1].span.end - pair.mates[0].span.begin);
  if (pair.is_spliced() || length >= longest_fragment ||
      chains.has_intron_from({pair.mates[0].span.end, pair.mates[1].span.begin}))
    return;
  ++pairs_;
  ++pairs_of_length_[length];
}

Library LibrarySurvey::library() const {
  if (given_.has_long_reads.value_or(4 * long_reads_ > reads_)) return {true};
  Library library{
      false, static_cast<std::uint32_t>((aligned_bases_ + reads_ / 2) / std::max<Flow>(reads_, 1))};
  // The median, to the nearest ten, so that most records of a run agree on it.
  for (Flow shorter = 0; 2 * shorter < pairs_;)
    shorter += pairs_of_length_[library.fragment_length++];
  library.fragment_length = (library.fragment_length + 4) / 10 * 10;
  return library;
}

Strandedness LibrarySurvey::strandedness() const {
  if (given_.strandedness) return *given_.strandedness;
  const auto outvotes = [](Flow most, Flow rest) {
    return most >= tuning::least_strand_votes + tuning::votes_for_each_against * rest;
  };
  return outvotes(agreeing_, disagreeing_)   ? Strandedness::forward
         : outvotes(disagreeing_, agreeing_) ? Strandedness::reverse
                                             : Strandedness::unstranded;
}

bool LibrarySurvey::lacks_strands() const {
  return untagged_ > agreeing_ + disagreeing_ && strandedness() == Strandedness::unstranded;
}

bool LibrarySurvey::is_mixed() const {
  return !given_.has_long_reads &&
         100 * (library().has_long_reads ? paired_reads_ : long_reads_) > reads_;
}

std::string LibrarySurvey::describe() const {
  const Library found = library();
  std::string text =
      std::to_string(reads_) +
      (found.has_long_reads ? " long reads"
                            : " short reads of " + std::to_string(found.read_length) + " bases");
  if (found.fragment_length > 0)
    text += ", paired, from fragments of " + std::to_string(found.fragment_length);
  constexpr std::array names{"; unstranded", "; stranded, forward", "; stranded, reverse"};
  text += names[static_cast<std::size_t>(strandedness())];
  if (agreeing_ + disagreeing_ > 0)
    text += " (" + std::to_string(100 * agreeing_ / (agreeing_ + disagreeing_)) +
            "% of the spliced reads are forward)";
  return text;
}

}  // namespace mfd
