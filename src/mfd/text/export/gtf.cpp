// A transcript for each path, from the exons or introns that its nodes stand for.

#include <cmath>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/core/graph/library.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/text/export/format.hpp"
#include "mfd/text/export/path_rows.hpp"
#include "mfd/text/export/unique_names.hpp"
#include "mfd/text/io/number.hpp"

namespace mfd {
namespace {

using Kind = Feature::Kind;

/// The gap between an intron or a boundary and the feature next to it counts as exon. A transcript
/// that starts or ends with an intron gets an exon of one base there.
std::vector<Feature> exons_of(std::vector<Feature> features, const std::string& subject) {
  std::ranges::stable_sort(features, {}, &Feature::first);
  std::vector<Feature> exons;
  bool is_open = false;
  std::uint64_t intron_end = 0;
  const auto cover = [&](std::uint64_t first, std::uint64_t last, bool joins) {
    if (first <= intron_end)
      throw Unsupported(subject + " overlaps one of its own introns; correct the coordinates");
    if (exons.empty() || (!joins && first > exons.back().last + 1) ||
        exons.back().last < intron_end)
      exons.push_back({Kind::exon, features.front().chromosome,
                       exons.empty() || exons.back().last > intron_end ? first : intron_end + 1,
                       last});
    exons.back().last = std::max(exons.back().last, last);
  };
  for (const Feature& feature : features) {
    if (feature.chromosome != features.front().chromosome)
      throw Unsupported(subject + " lies on two chromosomes, which -f gtf cannot hold");
    if (feature.kind == Kind::intron) {
      if (!exons.empty() && exons.back().last >= feature.first) intron_end = feature.last;
      cover(feature.first - 1, feature.first - 1, true);
      intron_end = feature.last;
    } else if (feature.kind == Kind::exon || feature.first > intron_end) {
      cover(feature.first, feature.last, is_open || feature.kind == Kind::boundary);
    }
    is_open = feature.kind != Kind::exon;
  }
  if (!exons.empty() && exons.back().last < intron_end) cover(intron_end + 1, intron_end + 1, true);
  return exons;
}

/// A name has to match the genome's FASTA file, so only what would break the line is escaped.
std::string chromosome_field(std::string_view name) {
  std::string field;
  for (const char c : name) {
    const bool breaks =
        static_cast<unsigned char>(c) < ' ' || (field.empty() && (c == '#' || c == '>'));
    breaks ? void(field += percent_escaped({&c, 1}, "#>")) : field.push_back(c);
  }
  return field;
}

struct Transcript {
  Transcript(const NodeTags& tags, const PathRow& row) {
    std::vector<Feature> features;
    bool is_forward = false;
    bool is_reverse = false;
    for (const NodeId node : row.nodes) {
      if (const std::optional<Feature> feature = tags.feature(node)) features.push_back(*feature);
      is_forward |= tags.facts(node).lies_on(Strand::forward);
      is_reverse |= tags.facts(node).lies_on(Strand::reverse);
    }
    exons = exons_of(std::move(features),
                     subject = std::string(row.kind) + ' ' + std::to_string(row.number));
    if (is_forward != is_reverse) strand = is_forward ? '+' : '-';
    has_both_strands = is_forward && is_reverse;
  }

  std::string subject;
  std::vector<Feature> exons;
  char strand = '.';
  bool has_both_strands;
};

/// Under the names that StringTie gives them.
void append_expression(std::string& line, const Record& record, const PathRow& row) {
  const std::optional<double> weight = parse_real(row.weight);
  if (!weight || !(record.weight_of_all || library_in(record.origin.header))) return;
  line.append(" cov \"").append(row.weight) += "\";";
  if (!record.weight_of_all) return;
  const double share = *weight > 0 ? *weight / *record.weight_of_all : 0;
  append_decimal(line += " TPM \"", std::llround(share * 1e12), 6);
  line += "\";";
}

/// Under the names that StringTie gives them.
void append_reference(std::string& line, const PathRow& row) {
  if (row.relative == nullptr) return;
  for (const auto& [key, name] :
       {std::pair(" reference_id \"", row.known != nullptr ? row.known->name : ""),
        std::pair(" ref_gene_id \"", row.relative->gene),
        std::pair(" ref_gene_name \"", row.relative->gene_name)}) {
    if (!name.empty()) line.append(key).append(escaped_name(name)) += "\";";
  }
}

void append_gtf(std::string& text, const Record& record) {
  const NodeTags tags(record.instance.input);
  tags.require("-f gtf", "coordinates",
               [&](NodeId node) { return tags.feature(node).has_value(); });
  std::string lines;
  bool has_own_gene = false;
  for (const PathRow& row : rows_to_show(record)) {
    const Transcript transcript(tags, row);
    const std::vector<Feature>& exons = transcript.exons;
    if (exons.empty()) continue;
    const std::string chromosome = chromosome_field(exons.front().chromosome);
    const std::string id = row.transcript_id(record);
    const std::string gene_id = row.gene_id(record);
    const auto ids = [&](const auto& gene, const auto& own) {
      // A known gene may lie in several records.
      return "gene_id \"" + (row.relative != nullptr ? gene_id : gene(gene_id)) +
             "\"; transcript_id \"" + own(id) + "\";";
    };
    const auto append_line = [&](std::string_view type, std::uint64_t first, std::uint64_t last,
                                 const std::string& attributes) {
      append_decimal(lines.append(chromosome).append("\tmfd\t").append(type) += '\t', first);
      append_decimal(lines += '\t', last);
      (lines.append("\t.\t") += transcript.strand).append("\t.\t") += attributes;
    };
    append_line("transcript", exons.front().first, exons.back().last,
                ids(has_own_gene ? UniqueNames::used : UniqueNames::defined, UniqueNames::defined));
    has_own_gene |= row.relative == nullptr;
    append_reference(lines, row);
    append_expression(lines, record, row);
    row.list_numbers([&](const char* key, const std::string& value) {
      (lines += ' ').append(key).append(" \"").append(value) += "\";";
    });
    if (!uniqueness(record).empty()) lines.append(" unique \"").append(uniqueness(record)) += "\";";
    lines += '\n';
    const std::string exon_ids = ids(UniqueNames::used, UniqueNames::used);
    for (const Feature& exon : exons) {
      append_line("exon", exon.first, exon.last, exon_ids);
      lines += '\n';
    }
  }
  text += lines;
}

void warn_of_gtf(Record& record) {
  const NodeTags tags(record.instance.input);
  for (const PathRow& row : rows_to_show(record)) {
    const Transcript transcript(tags, row);
    if (transcript.exons.empty()) continue;
    const std::string_view chromosome = transcript.exons.front().chromosome;
    if (chromosome_field(chromosome) != chromosome)
      return record.warn("GTF cannot hold the chromosome " + quoted_excerpt(chromosome) +
                         ", so it is written as " + quoted_excerpt(chromosome_field(chromosome)));
    if (transcript.has_both_strands)
      return record.warn(transcript.subject +
                         " has nodes on both strands, and is written without a strand");
    if (transcript.strand == '.' && transcript.exons.size() > 1)
      return record.warn(
          transcript.subject + " is spliced but has no strand, so other programs may drop it; " +
          (library_in(record.origin.header)
               ? "the aligner gave its reads none, as for introns without a splice motif"
               : "give the nodes strand=+ or -, or either table a column strand"));
  }
}

}  // namespace

extern const Format gtf_format{.append = append_gtf,
                               .suffixes = {".gtf"},
                               .hides_status = true,
                               .shows_safe_paths = true,
                               .lists_paths = true,
                               .marks_names = true,
                               .warn = warn_of_gtf};

}  // namespace mfd
