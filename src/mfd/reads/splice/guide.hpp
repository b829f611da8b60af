#pragma once

#include <map>
#include <string>

#include "mfd/reads/splice/alignment.hpp"

namespace mfd {

/// A transcript of an annotation.
struct KnownTranscript {
  /// No other transcript of the guide has it.
  std::string name;
  /// The id and the name of its gene. Either may be empty.
  std::string gene = {};
  std::string gene_name = {};
  Strand strand = Strand::unknown;
  /// From left to right, with an intron between any two.
  std::vector<Span> exons = {};

  Span span() const { return {exons.front().begin, exons.back().end}; }
  /// The one before the exon of this index.
  Span intron_before(std::size_t exon) const { return {exons[exon - 1].end, exons[exon].begin}; }
};

using KnownTranscripts = std::vector<const KnownTranscript*>;

/// An annotation that guides the assembly.
struct Guide {
  /// The names and lengths of the chromosomes that the reads were aligned to.
  using Genome = std::vector<std::pair<std::string, Position>>;

  /// A line for the summary. Throws FileError if the guide has none of the genome's chromosomes,
  /// and adds to the warnings if it looks like that of another genome.
  std::string compare_with(const Genome& genome);

  std::string file;
  /// The transcripts of each chromosome, by their places and then their names.
  std::map<std::string, std::vector<KnownTranscript>, std::less<>> chromosomes = {};
  /// What was left out of the file, or changed.
  std::vector<std::string> warnings = {};
};

}  // namespace mfd
