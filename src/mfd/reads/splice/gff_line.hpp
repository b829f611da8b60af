#pragma once

#include <forward_list>
#include <optional>
#include <string>

#include "mfd/reads/splice/alignment.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {

/// What a line of GTF or GFF3 says of transcripts. Empty values were not given.
struct GffLine {
  std::string_view chromosome;
  std::string_view type;
  /// Nothing if the coordinates make no sense.
  std::optional<Span> span;
  Strand strand;
  /// GFF3's `ID`, `Name` and `Parent`. The last is a list with commas, and is not yet unescaped.
  std::string_view id = {};
  std::string_view name = {};
  std::string_view parents = {};
  std::string_view transcript_id = {};
  std::string_view gene_id = {};
  std::string_view gene_name = {};
};

/// Splits lines of GTF and GFF3, which differ only in how they write their attributes.
class GffParser {
 public:
  /// Nothing unless the line has nine columns. The result lasts until the next call.
  std::optional<GffLine> parse(std::string_view content);
  /// The text with each `%HH` replaced by its byte. It too lasts until the next line.
  std::string_view unescaped(std::string_view text);

 private:
  void read_attributes(std::string_view text, GffLine& line);

  Fields columns_;
  std::forward_list<std::string> storage_;
};

}  // namespace mfd
