#pragma once

#include <optional>

#include "mfd/io/number.hpp"
#include "mfd/read/raw_record.hpp"
#include "mfd/read/sections.hpp"
#include "mfd/read/table.hpp"
#include "mfd/record/record.hpp"

namespace mfd {

/// Builds a record's graph from the lines of its sections. Throws ParseError.
class GraphParser {
 public:
  struct TextKind {
    /// RawRecord::padding bytes past it can be read.
    bool is_padded;
    /// It has no titles, and its names stay as they are.
    bool is_imported;
  };

  /// `body` starts on that line. With `round_to`, weights are measurements: they are rounded to so
  /// many places, and kept as text unless all are plain whole numbers.
  void begin(Record& record, std::string_view body, std::uint64_t line, std::optional<int> round_to,
             TextKind kind);

  /// Takes the edge lines of the usual, simple kind off the start of the text. Returns how many.
  std::size_t take_simple_edges(std::string_view& text, std::uint64_t line);

  void read_line(std::string_view content, std::uint64_t line, std::size_t leading_tabs);
  void add_subpath(std::string_view content, std::uint64_t line) {
    section_lines_.push_back({Section::subpaths, content, line});
  }

  /// For a line that starts with `#` or `@` and yet may be an edge: reads it as one if it has the
  /// shape of an edge and touches the graph.
  bool read_if_edge(std::string_view content, std::uint64_t line);

  /// Reads the other sections, makes the problem, and checks if asked that the flow is conserved.
  void finish(bool must_conserve);

  /// Whether the lines so far can be written out again as they are.
  bool is_plain() const { return plain_; }
  bool has_lines() const {
    return table_.has_columns() || !line_marks_.empty() || !section_lines_.empty();
  }
  const NameTable& names() const { return names_; }

 private:
  /// From this edge on, edges lie on consecutive lines.
  struct LineMark {
    std::size_t edge;
    std::uint64_t line;
  };

  /// Kept until the edges are in, as those number the nodes.
  struct SectionLine {
    Section section;
    std::string_view content;
    std::uint64_t line;
  };

  std::uint64_t line_of_edge(EdgeId id) const;
  void refuse_zero_bytes(std::string_view content) const;
  void read_edge(EdgeRow row);
  Decimal read_flow(std::string_view& text, bool has_decimal_commas, bool rounds);
  /// Without `high` the edge has no upper limit.
  void add_edge(std::string_view tail, std::string_view head, Decimal low,
                std::optional<Decimal> high);
  void read_nodes();
  void read_other_sections();
  [[noreturn]] void fail(const std::string& cause) const { throw ParseError(line_, cause); }

  Record* record_ = nullptr;
  std::optional<int> round_to_;
  /// A stage wrote weights that are no flow, and may have more decimal places than one.
  bool is_stored_measurement_ = false;
  NameTable names_;
  std::uint64_t line_ = 0;
  Table table_;
  /// A flow such as 1.234, and whether any has a decimal comma.
  std::string_view dotted_;
  bool saw_decimal_comma_ = false;
  Section section_ = Section::edges;
  bool plain_ = true;
  bool padded_ = false;
  std::vector<LineMark> line_marks_;
  std::vector<SectionLine> section_lines_;
  std::vector<std::uint64_t> subpath_lines_;
};

}  // namespace mfd
