#include "mfd/read/node_table.hpp"

#include "mfd/io/byte_reader.hpp"
#include "mfd/io/number.hpp"
#include "mfd/read/columns.hpp"
#include "mfd/record/node_tags.hpp"

namespace mfd {
namespace {

constexpr std::string_view chromosome_titles =
    "|chr|chrom|chromosome|seqid|seqname|seqnames|contig|";
constexpr std::string_view first_titles = "|start|begin|exonstart|intronstart|chromstart|";

}  // namespace

bool NodeColumns::is_titles(const Fields& cells) {
  return cells.size() > 1 &&
         std::ranges::none_of(
             cells,
             [](std::string_view cell) { return Number::parse(cell) || is_unmeasured(cell); }) &&
         (cells.size() == 2 || find_flow_title(cells) || find_title(cells, first_titles) ||
          find_title(cells, "|seq|sequence|"));
}

NodeColumns::NodeColumns(Fields titles, std::size_t group) {
  if (titles.empty()) {
    name_ = group == npos ? 0 : 1;
    weight_ = name_ + 1;
    length_ = name_ + 2;
    return;
  }
  chromosome_ = find_title(titles, chromosome_titles);
  if (group != npos) titles[group] = {};
  name_ = group == 0 ? 1 : 0;
  for (const char* const named :
       {"|name|", "|id|exon|exonid|intron|intronid|segment|", "|node|nodeid|vertex|vertexid|"})
    name_ = find_title(titles, named).value_or(name_);
  weight_ = find_flow_title(titles);
  length_ = find_title(titles, "|length|len|lengthbp|size|width|");
  sequence_ = find_title(titles, "|seq|sequence|");
  type_ = find_title(titles, "|type|kind|feature|");
  first_ = find_title(titles, first_titles);
  last_ = find_title(titles, "|end|stop|exonend|intronend|chromend|");
  strand_ = find_title(titles, "|strand|");
  has_introns_ = find_title(titles, "|intron|intronid|intronstart|").has_value();
  counts_from_zero_ = find_title(titles, "|chromstart|").has_value();
  std::vector<std::size_t> unread;
  for (std::size_t at = 0; at < titles.size() && !weight_; ++at) {
    const std::array<Column, 8> known{name_,       length_, sequence_, type_,
                                      chromosome_, first_,  last_,     strand_};
    if (!titles[at].empty() && std::ranges::count(known, at) == 0) unread.push_back(at);
  }
  if (unread.size() == 1 && titles.size() == (group == npos ? 2U : 3U)) {
    weight_ = unread.front();
  } else if (!unread.empty()) {
    doubt_ = "the nodes have no weights; if " + quoted_excerpt(titles[unread.back()]) +
             " holds them, title it weight";
  }
  if ((first_ || last_) && !(first_ && last_ && chromosome_))
    throw FileError("the nodes' coordinates need three columns; title them chr, start and end");
}

std::vector<std::string> NodeColumns::read(const Sheet& sheet) const {
  const auto has = [&](Column column) {
    return !sheet.cell(column).empty() && !is_unmeasured(sheet.cell(column)) &&
           sheet.cell(column) != ".";
  };
  std::vector<std::string> fields{std::string(sheet.filled(name_, "node")),
                                  weight_ ? sheet.weight(*weight_) : "*"};
  if (has(length_)) fields.push_back(std::to_string(sheet.whole(length_.value_or(0), "length")));
  if (has(sequence_)) {
    if (!is_sequence(sheet.cell(sequence_)))
      throw InvalidGraph(quoted_excerpt(sheet.cell(sequence_)) + " is no sequence; give letters");
    fields.push_back("seq=" + std::string(sheet.cell(sequence_)));
  }
  if (!first_ || !last_ || !chromosome_ || (!has(first_) && !has(last_))) return fields;

  // IsoQuant's types: a transcript ends in poly-A, which on the other strand is a start in poly-T.
  const std::string type = title_key(sheet.cell(type_));
  const Feature::Kind kind =
      is_among(type, "|polya|polyt|readstart|readend|") ? Feature::Kind::boundary
      : is_among(type, "|intron|junction|splicejunction|") || (has_introns_ && type != "exon")
          ? Feature::Kind::intron
          : Feature::Kind::exon;
  const Feature feature{kind, sheet.filled(*chromosome_, "chromosome"),
                        sheet.whole(*first_, "start") + (counts_from_zero_ ? 1 : 0),
                        sheet.whole(*last_, "end")};
  if (feature.first < 1 || feature.first > feature.last || feature.last >= none)
    throw InvalidGraph(quoted_excerpt(feature.tag()) +
                       " is no stretch of a genome; count from 1, and give the lower end first");
  fields.push_back(feature.tag());
  const std::string_view strand = type == "polya"   ? "+"
                                  : type == "polyt" ? "-"
                                                    : sheet.cell(strand_);
  if (is_among(strand, "|+|-|1|+1|-1|"))
    fields.emplace_back(strand.starts_with('-') ? "strand=-" : "strand=+");
  return fields;
}

}  // namespace mfd
