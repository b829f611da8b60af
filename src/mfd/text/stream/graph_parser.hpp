#pragma once

#include "mfd/text/stream/raw_record.hpp"
#include "mfd/text/table/edge_table.hpp"
#include "mfd/text/table/sections.hpp"

namespace mfd {

/// Builds a record's graph from the lines of its sections. Throws ParseError.
class GraphParser {
 public:
  struct Reading {
    /// RawRecord::padding bytes past the text can be read.
    bool is_padded;
    /// See RowBuilder::Weights.
    std::optional<int> round_to;
    /// May be null.
    const TableRequest* request;
  };

  /// `body` starts on that line.
  void begin(Record& record, std::string_view body, std::uint64_t line, const Reading& reading);

  /// Takes the edge lines of the usual, simple kind off the start of the text. Returns how many.
  std::size_t take_simple_edges(std::string_view& text, std::uint64_t line);
  void read_line(std::string_view content, std::uint64_t line, std::size_t leading_tabs);
  void add_subpath(std::string_view content, std::uint64_t line) {
    section_lines_.push_back({Section::subpaths, content, line});
  }
  /// Whether a line that starts with `#` or `@`, perhaps in quotes, opens with a node's name in a
  /// section whose lines do.
  bool starts_with_node(std::string_view text) const;
  /// For a line that starts with `#` or `@` and yet may be an edge: reads it as one if it has the
  /// shape of an edge and touches the graph.
  bool read_if_edge(std::string_view content, std::uint64_t line);
  /// Reads the other sections, makes the problem, and checks if asked that the flow is conserved.
  void finish(bool must_conserve);

  /// Whether the lines so far can be written out again as they are.
  bool is_plain() const { return plain_; }
  bool has_lines() const {
    return (edges_ && edges_->has_columns()) || !record_->instance.input.edges.empty() ||
           !section_lines_.empty();
  }
  const NameTable& names() const { return builder_.names(); }

 private:
  /// Kept until the edges are in, as those number the nodes.
  struct SectionLine {
    Section section;
    std::string_view content;
    std::uint64_t line;
    /// The lines after one title share this number.
    std::uint32_t block = 0;
  };

  EdgeTable& edges() { return edges_.value(); }
  std::optional<Section> section_opened_by(std::string_view content) const;
  void read_nodes();
  void open_sections_among_ends();
  void read_samples();
  void read_other_sections();
  void read_known_paths();

  Record* record_ = nullptr;
  const TableRequest* request_ = nullptr;
  std::optional<EdgeTable> edges_;
  RowBuilder builder_{NameTable()};
  Section section_ = Section::edges;
  /// Counts the titles so far.
  std::uint32_t block_ = 0;
  bool plain_ = true;
  bool padded_ = false;
  bool is_ngraph_ = false;
  std::vector<SectionLine> section_lines_;
};

}  // namespace mfd
