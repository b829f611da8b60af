#include "mfd/reads/splice/guide.hpp"

#include <algorithm>

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/text/io/byte_reader.hpp"

namespace mfd {

std::string Guide::compare_with(const Genome& genome) {
  const std::map<std::string_view, Position> lengths(genome.begin(), genome.end());
  std::size_t all = 0;
  std::size_t elsewhere = 0;
  std::size_t too_far = 0;
  // Of the guide's chromosomes that the genome lacks, the one with most transcripts.
  std::pair<std::size_t, std::string_view> lacked;
  for (const auto& [name, transcripts] : chromosomes) {
    all += transcripts.size();
    if (const auto length = lengths.find(name); length != lengths.end()) {
      too_far += std::ranges::count_if(
          transcripts, [&](const KnownTranscript& any) { return any.span().end > length->second; });
    } else {
      elsewhere += transcripts.size();
      if (transcripts.size() > lacked.first) lacked = {transcripts.size(), name};
    }
  }
  if (too_far > 0)
    warnings.push_back(file + ": transcripts that run past the end of their chromosome: " +
                       std::to_string(too_far) +
                       "; check that the guide is of the genome that the reads were aligned to");
  std::string summary = "the guide has " + std::to_string(all) + " transcripts";
  if (elsewhere == 0) return summary;

  const auto is_unannotated = [&](const auto& any) { return !chromosomes.contains(any.first); };
  // Most often the two differ by a `chr`.
  auto unannotated = std::ranges::find_if(genome, [&](const auto& any) {
    return any.first == "chr" + std::string(lacked.second) || "chr" + any.first == lacked.second;
  });
  if (unannotated == genome.end()) unannotated = std::ranges::find_if(genome, is_unannotated);
  const std::string example = ", such as " + quoted_excerpt(lacked.second);
  if (unannotated == genome.end())
    return summary + ", " + std::to_string(elsewhere) +
           " of them on chromosomes that the alignments lack" + example;
  const std::string contrast = example + ", while those have " +
                               quoted_excerpt(unannotated->first) +
                               "; give the chromosomes the same names in both";
  if (elsewhere == all)
    throw FileError(file + ": has only chromosomes that the alignments lack" + contrast);
  warnings.push_back(
      file + ": " + std::to_string(elsewhere) +
      " transcripts get no reads, as they are on chromosomes that the alignments lack" + contrast);
  return summary;
}

}  // namespace mfd
