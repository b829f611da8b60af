#pragma once

#include <array>
#include <unordered_map>

#include "mfd/read/name_table.hpp"
#include "mfd/read/parse_error.hpp"
#include "mfd/read/table_head.hpp"

namespace mfd {

/// An edge as text. `high` is empty for an exact flow.
struct EdgeRow {
  std::string_view tail;
  std::string_view head;
  std::string_view low;
  std::string_view high;
  /// Whether a comma in a number surely marks decimals.
  bool has_decimal_commas;
};

/// Finds the edges in the lines of a record, however a program or a person laid them out.
/// Throws ParseError.
class Table {
 public:
  /// `body` starts on that line. A stage's own output has no titles, and its names stay as they
  /// are.
  void begin(Record& record, std::string_view body, std::uint64_t line, bool from_a_stage);

  /// Whether the rows are `u v flow` or `u v low high` from the first on.
  bool is_plain() const { return head_.titles.empty(); }
  bool has_columns() const { return head_.columns.has_value(); }
  /// For rows that were read in a quicker way.
  void see_plain_row(std::size_t fields, char separator) {
    if (head_.columns) return;
    head_.columns = Columns::plain(fields);
    head_.separator = separator;
  }
  bool has_intervals() const { return head_.columns && head_.columns->low != head_.columns->high; }

  /// Nothing for a line that is no edge: a count, titles, a caption, units or a total.
  /// Tabs that were trimmed off its start may stand for empty cells.
  std::optional<EdgeRow> read_row(std::string_view content, std::uint64_t line,
                                  std::size_t leading_tabs);

  /// Whether a `#` or `@` line has the shape of an edge and touches the graph.
  bool is_edge_after_all(std::string_view content, const NameTable& names);

  /// Checks the guesses that were made against the whole graph.
  void finish(const NameTable& names);

 private:
  void split(std::string_view content, std::size_t leading_tabs);
  bool is_unmeasured_row();
  bool read_count(std::string_view content);
  bool is_total() const;
  std::optional<EdgeRow> read_dictionary(std::string_view content);
  void check_field_count() const;
  void check_unread_cells();
  void warn_of_unread(const Fields& titles, const Columns& columns, std::uint64_t line);
  void note(std::string_view text);
  [[noreturn]] void fail(const std::string& cause) const { throw ParseError(line_, cause); }

  Record* record_ = nullptr;
  bool from_a_stage_ = false;
  std::string_view body_;
  std::optional<bool> has_nodes_;
  TableHead head_;
  std::uint64_t line_ = 0;
  Fields cells_;
  char separator_ = ' ';
  std::size_t rows_ = 0;
  /// The attributes that hold the low and the high end, where edges have attributes.
  std::array<std::string_view, 2> keys_;
  /// A first line of two numbers, which may count the nodes and the edges.
  std::optional<DoubtfulLine> two_counts_;
  /// The index of the row before, and whether the next column has so far been the index plus one.
  std::uint64_t last_index_ = 0;
  bool may_be_a_chain_ = true;
  /// A column such as `gene`, and its value at each node.
  std::optional<std::size_t> group_column_;
  std::unordered_map<std::string_view, std::string_view> group_of_;
};

}  // namespace mfd
