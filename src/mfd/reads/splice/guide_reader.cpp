#include "mfd/reads/splice/guide_reader.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "mfd/core/base/text.hpp"
#include "mfd/core/graph/input_graph.hpp"
#include "mfd/reads/splice/gff_line.hpp"
#include "mfd/text/io/byte_reader.hpp"

namespace mfd {
namespace {

/// Ensembl and RefSeq put the kind of a feature before its id in GFF3, and not in GTF.
std::string_view without_kind(std::string_view id) {
  for (const std::string_view kind : {"transcript:", "gene:", "rna-", "gene-"}) {
    if (id.size() > kind.size() && id.starts_with(kind)) return id.substr(kind.size());
  }
  return id;
}

/// Sorts the spans, and joins those that touch. False if two overlap, and are not the same.
bool join_touching(std::vector<Span>& spans) {
  std::ranges::sort(spans);
  spans.erase(std::unique(spans.begin(), spans.end()), spans.end());
  bool are_apart = true;
  std::size_t last = 0;
  for (const Span span : std::span(spans).subspan(1)) {
    are_apart &= span.begin >= spans[last].end;
    if (span.begin > spans[last].end) spans[++last] = span;
    spans[last].end = std::max(spans[last].end, span.end);
  }
  spans.resize(last + 1);
  return are_apart;
}

/// Counts the faults of one kind, and keeps the one on the first line.
class Faults {
 public:
  void add(std::uint64_t line, const std::string& cause) {
    if (count_++ == 0 || line < first_.first) first_ = {line, cause};
  }
  void report(Guide& guide, const char* counted) const {
    if (count_ > 0)
      guide.warnings.push_back(guide.file + ':' + std::to_string(first_.first) + ": " +
                               first_.second + " (" + counted + ": " + std::to_string(count_) +
                               ")");
  }

 private:
  std::size_t count_ = 0;
  std::pair<std::uint64_t, std::string> first_;
};

class GuideReader {
 public:
  void read(std::string_view content, std::uint64_t number) {
    number_ = number;
    const std::optional<GffLine> line = parser_.parse(content);
    if (!line)
      return bad_lines_.add(number,
                            quoted_excerpt(content) + " has not the nine columns of GTF or GFF3");
    const bool is_exon =
        line->type == "exon" || is_among(line->type, "|Exon|pseudogenic_exon|noncoding_exon|");
    if (!is_exon && !is_among(line->type,
                              "|CDS|UTR|5UTR|3UTR|five_prime_UTR|three_prime_UTR|five_prime_utr|"
                              "three_prime_utr|start_codon|stop_codon|"))
      return read_parent(*line);

    if (line->parents.empty() && line->transcript_id.empty()) {
      if (is_exon) bad_lines_.add(number, "the exon has neither a transcript_id nor a Parent");
    } else if (line->parents.empty()) {
      add_part(entry_of(*line, line->transcript_id), *line, is_exon);
    }
    for (std::string_view rest = line->parents; !rest.empty();) {
      const std::string_view parent = rest.substr(0, rest.find(','));
      rest.remove_prefix(std::min(parent.size() + 1, rest.size()));
      if (!parent.empty()) add_part(entry_of(*line, parser_.unescaped(parent)), *line, is_exon);
    }
  }

  Guide finish(const std::string& file) && {
    Guide guide{file};
    for (auto& [chromosome, entries] : chromosomes_) {
      std::vector<KnownTranscript> transcripts;
      for (auto& [id, entry] : entries) {
        if (!entry.is_transcript) continue;
        KnownTranscript transcript = named(id, entry, entries);
        transcript.exons = std::move(entry.exons.empty() ? entry.other_parts : entry.exons);
        if (transcript.exons.empty()) entry.refuse(entry.line, "has no exon");
        // Coding parts overlap where a ribosome slips back, and at a stop codon.
        else if (!join_touching(transcript.exons) && entry.has_exons)
          entry.refuse(entry.line, "has exons that overlap");
        if (entry.fault == nullptr)
          transcripts.push_back(std::move(transcript));
        else
          bad_transcripts_.add(
              entry.line, "the transcript " + quoted_excerpt(transcript.name) + ' ' + entry.fault);
      }
      entries = {};
      std::ranges::sort(transcripts, {}, [](const KnownTranscript& any) {
        return std::tie(any.exons.front().begin, any.exons.back().end, any.name, any.exons);
      });
      if (!transcripts.empty()) guide.chromosomes[chromosome] = std::move(transcripts);
    }
    bad_lines_.report(guide, "lines left out");
    bad_transcripts_.report(guide, "transcripts left out");
    if (guide.chromosomes.empty())
      throw FileError((guide.warnings.empty() ? file : guide.warnings.front()) +
                      ": no transcript was found; give an annotation in GTF or GFF3, with exons");
    make_names_unique(guide);
    return guide;
  }

 private:
  /// What the lines so far say of one id, which may be a transcript's or a gene's.
  struct Entry {
    /// The first that names it, or the one that has its fault.
    std::uint64_t line = 0;
    const char* fault = nullptr;
    bool is_transcript = false;
    bool has_exons = false;
    std::optional<Strand> strand;
    /// That of its own line.
    std::optional<Span> span;
    std::string transcript_id;
    std::string gene_id;
    std::string gene_name;
    std::string own_name;
    std::string parent;
    std::vector<Span> exons;
    /// Coding and untranslated parts, which stand for the exons where a file lists none.
    std::vector<Span> other_parts;

    void refuse(std::uint64_t at, const char* cause) {
      if (fault == nullptr) std::tie(line, fault) = std::pair(at, cause);
    }
  };
  using Entries = std::unordered_map<std::string, Entry>;

  /// The same id on another chromosome is another transcript, as on X and Y.
  Entry& entry_of(const GffLine& line, std::string_view id) {
    // RefSeq has the same placeholder for many genes that lack a transcript.
    if (id.starts_with("unknown_transcript") && !line.gene_id.empty()) id = line.gene_id;
    if (last_ == nullptr || last_chromosome_ != line.chromosome || last_->first != id) {
      last_chromosome_ = line.chromosome;
      last_ = &*chromosomes_[last_chromosome_].try_emplace(std::string(id)).first;
    }
    Entry& entry = last_->second;
    if (entry.line == 0) entry.line = number_;
    if (entry.gene_id.empty()) entry.gene_id = line.gene_id;
    if (entry.gene_name.empty()) entry.gene_name = line.gene_name;
    if (entry.transcript_id.empty() && !line.transcript_id.starts_with("unknown_transcript"))
      entry.transcript_id = line.transcript_id;
    return entry;
  }

  void read_parent(const GffLine& line) {
    // In GTF a gene's line has no transcript, and may be the only one with its name.
    if (line.id.empty() && line.transcript_id.empty() && line.gene_id.empty()) return;
    Entry& entry = entry_of(line, !line.id.empty()              ? line.id
                                  : !line.transcript_id.empty() ? line.transcript_id
                                                                : line.gene_id);
    if (line.type == "transcript" || line.type == "mRNA") {
      entry.is_transcript = true;
      if (entry.span && line.span &&
          (entry.span->end <= line.span->begin || line.span->end <= entry.span->begin))
        entry.refuse(number_, "is in two places of one chromosome, which need an id each");
      entry.span = line.span;
    }
    if (line.id.empty()) return;
    entry.own_name = line.name;
    entry.parent = parser_.unescaped(line.parents.substr(0, line.parents.find(',')));
  }

  void add_part(Entry& entry, const GffLine& line, bool is_exon) const {
    entry.is_transcript = true;
    if (!is_exon && entry.has_exons) return;
    if (!line.span) return entry.refuse(number_, "has a start or an end that makes no sense");
    if (entry.strand.value_or(line.strand) != line.strand)
      entry.refuse(number_, "lies on both strands");
    entry.strand = line.strand;
    entry.has_exons |= is_exon;
    (is_exon ? entry.exons : entry.other_parts).push_back(*line.span);
  }

  static KnownTranscript named(const std::string& id, const Entry& entry, const Entries& entries) {
    const auto first_of = [](std::initializer_list<std::string_view> names) {
      const auto* const found = std::ranges::find_if_not(names, &std::string_view::empty);
      return found == names.end() ? std::string() : std::string(*found);
    };
    static const Entry nothing;
    const auto entry_called = [&](const std::string& name) -> const Entry& {
      const auto found = entries.find(name);
      return found == entries.end() ? nothing : found->second;
    };
    // A mature miRNA has its primary transcript between it and its gene.
    const std::string& above = entry_called(entry.parent).parent;
    const std::string& parent = above.empty() ? entry.parent : above;
    const Entry& gene = entry_called(parent.empty() ? entry.gene_id : parent);
    return {first_of({entry.transcript_id, without_kind(id)}),
            first_of({entry.gene_id, gene.gene_id, without_kind(parent)}),
            first_of({entry.gene_name, gene.gene_name, gene.own_name}),
            entry.strand.value_or(Strand::unknown)};
  }

  static void make_names_unique(Guide& guide) {
    std::unordered_set<std::string_view> taken;
    std::vector<KnownTranscript*> repeated;
    for (auto& [chromosome, transcripts] : guide.chromosomes) {
      for (KnownTranscript& transcript : transcripts) {
        if (!taken.insert(transcript.name).second) repeated.push_back(&transcript);
      }
    }
    std::unordered_map<std::string, std::size_t> numbers;
    for (KnownTranscript* transcript : repeated) {
      const std::string name = transcript->name;
      std::size_t& number = numbers.try_emplace(name, 1).first->second;
      while (taken.contains(transcript->name))
        transcript->name = name + '_' + std::to_string(++number);
      taken.insert(transcript->name);
    }
    if (!repeated.empty())
      guide.warnings.push_back(
          guide.file + ": transcripts that have the id of another, and get a number after it, as " +
          quoted_excerpt(repeated.front()->name) + " does: " + std::to_string(repeated.size()));
  }

  GffParser parser_;
  std::uint64_t number_ = 0;
  std::map<std::string, Entries> chromosomes_;
  /// The lines of one transcript mostly follow each other.
  std::string last_chromosome_;
  Entries::value_type* last_ = nullptr;
  Faults bad_lines_;
  Faults bad_transcripts_;
};

}  // namespace

Guide read_guide(LineReader& lines, const std::string& file) {
  GuideReader reader;
  bool is_sequence = false;
  while (const std::optional<std::string_view> line = lines.next()) {
    const std::string_view content = line_content(*line);
    // GFF3 may end with the genome, and another file may have been joined to that.
    is_sequence = content.starts_with('>') || (is_sequence && content.find('\t') == npos);
    if (!content.empty() && !content.starts_with('#') && !is_sequence &&
        !starts_with_word(content, "track") && !starts_with_word(content, "browser"))
      reader.read(content, lines.number());
  }
  return std::move(reader).finish(file);
}

}  // namespace mfd
