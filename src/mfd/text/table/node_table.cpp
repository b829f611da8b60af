#include "mfd/text/table/node_table.hpp"

#include "mfd/text/io/number.hpp"
#include "mfd/text/table/columns.hpp"

namespace mfd {
namespace {

constexpr std::string_view chromosome_titles =
    "|chr|chrom|chromosome|seqid|seqname|seqnames|contig|";
constexpr std::string_view value_titles =
    "|length|len|seq|sequence|chr|chrom|chromosome|start|type|strand|";
constexpr std::string_view first_titles = "|start|begin|exonstart|intronstart|chromstart|";

}  // namespace

std::optional<Columns> NodeColumns::recognise(const Fields& cells, const std::string& group) {
  if (cells.size() < 2 || std::ranges::any_of(cells, is_weight)) return {};
  const std::size_t group_at = find_column(cells, group).value_or(npos);
  const std::size_t named = cells.size() - (cells.size() > 2 && cells.front().empty() ? 1 : 0);
  if (named != 2 && group_at == npos && !find_likely_flow_title(cells) &&
      !find_title(cells, first_titles) && !find_title(cells, value_titles))
    return {};
  const NodeColumns own(cells, group_at);

  const std::size_t weight = own.weight_.value_or(own.name_);
  return Columns{own.name_, own.name_, weight, weight, cells.size(), group_at};
}

NodeColumns::NodeColumns(Fields titles, std::size_t group) : group_(group) {
  if (titles.empty()) {
    name_ = group == npos ? 0 : 1;
    weight_ = name_ + 1;
    length_ = name_ + 2;
    return;
  }
  chromosome_ = find_title(titles, chromosome_titles);
  if (group != npos) titles[group] = {};
  // An index column has no title, but nor may that of the names, as pandas writes them.
  const bool has_index = titles.size() > 2 && titles.front().empty() && group != 0 &&
                         !find_title({titles[1]}, value_titles) && !find_flow_title({titles[1]});
  name_ = has_index ? 1 : 0;
  name_ += name_ == group ? 1 : 0;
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
  for (std::size_t at = 0; at < titles.size(); ++at) {
    if (reads(at)) titles[at] = {};
  }
  if (!weight_) weight_ = find_likely_flow_title(titles);
  // The one title beside the name is the weight's, whatever it says.
  const std::size_t last = titles.size() - 1;
  if (!weight_ && !reads(last) && last == (has_index ? 2U : 1U) + (group == npos ? 0U : 1U))
    weight_ = last;
}

bool NodeColumns::reads(std::size_t at) const {
  const std::array<Column, 10> known{group_, name_,       weight_, length_, sequence_,
                                     type_,  chromosome_, first_,  last_,   strand_};
  return std::ranges::count(known, at) > 0;
}

void NodeColumns::check_titles(const Table& table) const {
  if (weight_ == name_)
    throw ParseError(table.place_of_titles(), "no column names the nodes; title it node");
  if ((first_ || last_) && !(first_ && last_ && chromosome_))
    throw ParseError(table.place_of_titles(),
                     "the nodes' coordinates need three columns; title them chr, start and end");
}

void NodeColumns::warn_of_unread(Table& table) const {
  table.warn_of_unread(
      table.dialect().titles, weight_.value_or(npos), [this](std::size_t at) { return reads(at); },
      table.place_of_titles());
}

Feature NodeColumns::read_feature(const Table& table) const {
  const std::string type = title_key(table.cell(type_));
  const Feature::Kind kind =
      is_among(type, "|polya|polyt|readstart|readend|") ? Feature::Kind::boundary
      : is_among(type, "|intron|junction|splicejunction|") || (has_introns_ && type != "exon")
          ? Feature::Kind::intron
          : Feature::Kind::exon;
  const Feature feature{kind, table.filled(chromosome_.value(), "chromosome"),
                        table.whole(first_.value(), "start") + (counts_from_zero_ ? 1 : 0),
                        table.whole(last_.value(), "end")};
  if (!feature.is_valid())
    table.fail(quoted_excerpt(NodeTag{feature}.text()) +
               " is no stretch of a genome; count from 1, and give the lower end first");
  return feature;
}

NodeRow NodeColumns::read(Table& table) const {
  const auto has = [&](Column column) {
    return !table.cell(column).empty() && !is_unmeasured(table.cell(column)) &&
           table.cell(column) != ".";
  };
  NodeRow node{table.filled(name_, "node"),
               {weight_ ? table.filled(*weight_, "weight (NA if it was not measured)") : "*",
                {},
                table.separator() == ';'}};
  table.see_marks(node.weight, table.place());
  if (has(length_)) node.facts.length = table.whole(length_.value(), "length");
  if (has(sequence_)) {
    if (!is_sequence(table.cell(sequence_)))
      table.fail(quoted_excerpt(table.cell(sequence_)) + " is no sequence; give letters");
    node.facts.add(Bases{table.cell(sequence_)});
  }
  if (has(first_) || has(last_)) node.facts.add(read_feature(table));
  // IsoQuant's types: a transcript ends in poly-A, which on the other strand is a start in poly-T.
  const std::string type = title_key(table.cell(type_));
  const Strand strand = type == "polya"   ? Strand::forward
                        : type == "polyt" ? Strand::reverse
                                          : read_strand(table.cell(strand_));
  if (strand != Strand::unknown) node.facts.add(strand);
  return node;
}

}  // namespace mfd
