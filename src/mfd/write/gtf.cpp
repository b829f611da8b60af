// A transcript for each path, from the exons or introns that its nodes stand for.

#include "mfd/graph/decimal.hpp"
#include "mfd/io/escape.hpp"
#include "mfd/record/node_tags.hpp"
#include "mfd/write/formats.hpp"
#include "mfd/write/path_rows.hpp"

namespace mfd {
namespace {

using Kind = Feature::Kind;

/// What lies beside an intron or a boundary is exon. Where nothing says how far an outer exon goes,
/// it gets one base.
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

void append_gtf(std::string& text, const Record& record) {
  const NodeTags tags(record.instance.input);
  tags.require("-f gtf", "coordinates",
               [&](NodeId node) { return tags.feature(node).has_value(); });
  std::string lines;
  for (const PathRow& row : rows_to_show(record)) {
    std::vector<Feature> features;
    bool is_forward = false;
    bool is_reverse = false;
    for (const NodeId node : row.nodes) {
      if (const std::optional<Feature> feature = tags.feature(node)) features.push_back(*feature);
      is_forward |= tags.says(node, "strand", "+");
      is_reverse |= tags.says(node, "strand", "-");
    }
    const std::vector<Feature> exons =
        exons_of(std::move(features), std::string(row.kind) + ' ' + std::to_string(row.number));
    if (exons.empty()) continue;
    const std::string chromosome = percent_escaped(exons.front().chromosome, "#>");
    const std::string ending = std::string("\t.\t") +
                               (is_forward == is_reverse ? '.'
                                : is_forward             ? '+'
                                                         : '-') +
                               "\t.\tgene_id \"" + graph_id(record) + "\"; transcript_id \"" +
                               row.id(record) + "\";";
    const auto append_line = [&](const char* type, std::uint64_t first, std::uint64_t last) {
      append_decimal(lines.append(chromosome).append("\tmfd\t").append(type) += '\t', first);
      append_decimal(lines += '\t', last);
      lines += ending;
    };
    append_line("transcript", exons.front().first, exons.back().last);
    row.list_numbers([&](const char* key, const std::string& value) {
      (lines += ' ').append(key).append(" \"").append(value) += "\";";
    });
    if (!uniqueness(record).empty()) lines.append(" unique \"").append(uniqueness(record)) += "\";";
    lines += '\n';
    for (const Feature& exon : exons) {
      append_line("exon", exon.first, exon.last);
      lines += '\n';
    }
  }
  text += lines;
}

}  // namespace

extern const Format gtf_format{.append = append_gtf,
                               .suffixes = {".gtf"},
                               .hides_status = true,
                               .shows_safe_paths = true,
                               .lists_paths = true};

}  // namespace mfd
