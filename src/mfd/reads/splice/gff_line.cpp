#include "mfd/reads/splice/gff_line.hpp"

#include <algorithm>
#include <charconv>

#include "mfd/core/base/text.hpp"

namespace mfd {
namespace {

/// Where a line keeps the attribute, or null. RefSeq calls a gene's name `gene`; StringTie and
/// gffread have further keys of their own.
std::string_view* place_of(std::string_view key, GffLine& line) {
  if (key == "gene_id" || key == "geneID") return &line.gene_id;
  if (key == "transcript_id") return &line.transcript_id;
  if (key == "gene_name" || key == "gene" || key == "ref_gene_name") return &line.gene_name;
  if (key == "Parent") return &line.parents;
  if (key == "ID") return &line.id;
  return key == "Name" ? &line.name : nullptr;
}

}  // namespace

std::string_view GffParser::unescaped(std::string_view text) {
  if (text.find('%') == npos) return text;
  std::string& plain = storage_.emplace_front();
  for (const char* at = text.data(); at != text.end(); ++at) {
    unsigned char byte = 0;
    const bool is_escape = *at == '%' && text.end() - at > 2 &&
                           std::from_chars(at + 1, at + 3, byte, 16).ptr == at + 3 && byte >= ' ';
    plain += is_escape ? static_cast<char>(byte) : *at;
    if (is_escape) at += 2;
  }
  return plain;
}

// GTF has `key "value";` and GFF3 `key=value;`.
void GffParser::read_attributes(std::string_view text, GffLine& line) {
  while (!(text = trim(text)).empty()) {
    const std::string_view key(text.begin(), std::ranges::find_if(text, [](char c) {
                                 return is_blank(c) || c == '=' || c == ';';
                               }));
    text = trim(text.substr(key.size()));
    const bool is_gff3 = text.starts_with('=');
    if (is_gff3) text = trim(text.substr(1));
    const std::size_t quote = text.starts_with('"') ? text.find('"', 1) : npos;
    const std::size_t end = quote != npos ? quote : std::min(text.find(';'), text.size());
    const std::string_view value =
        trim(quote != npos ? text.substr(1, end - 1) : text.substr(0, end));
    // A quote that never closes is where the line was cut.
    if (quote == npos && text.starts_with('"')) return;
    text.remove_prefix(std::min(end + 1, text.size()));
    if (text.starts_with(';')) text.remove_prefix(1);
    if (std::string_view* const place = place_of(key, line); place != nullptr && place->empty())
      *place = is_gff3 && place != &line.parents ? unescaped(value) : value;
  }
}

std::optional<GffLine> GffParser::parse(std::string_view content) {
  constexpr std::size_t last_column = 8;
  storage_.clear();
  columns_.clear();
  std::string_view rest = content;
  for (std::size_t tab = 0; columns_.size() < last_column && (tab = rest.find('\t')) != npos;
       rest.remove_prefix(tab + 1))
    columns_.push_back(trim(rest.substr(0, tab)));
  if (columns_.size() < last_column) {
    // An editor may have turned the tabs into blanks.
    columns_.clear();
    for (rest = content; columns_.size() < last_column && !rest.empty();
         rest = trim(rest.substr(columns_.back().size())))
      columns_.push_back(rest.substr(0, rest.find_first_of(" \t")));
    if (rest.empty()) return {};
  } else if (rest.starts_with('"') || content.starts_with('"')) {
    // A spreadsheet has put quotes around the columns.
    split_fields(content, '\t', columns_, storage_);
    if (columns_.size() <= last_column) return {};
    rest = columns_[last_column];
  }
  const std::uint64_t first = parse_count(columns_[3]).value_or(0);
  const std::uint64_t last = parse_count(columns_[4]).value_or(0);
  GffLine line{columns_[0],
               columns_[2],
               {},
               columns_[6] == "+"   ? Strand::forward
               : columns_[6] == "-" ? Strand::reverse
                                    : Strand::unknown};
  if (line.chromosome.empty()) return {};
  if (Feature{Feature::Kind::exon, {}, first, last}.is_valid())
    line.span = {static_cast<Position>(first - 1), static_cast<Position>(last)};
  read_attributes(rest, line);
  return line;
}

}  // namespace mfd
