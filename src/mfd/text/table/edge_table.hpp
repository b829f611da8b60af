#pragma once

#include <array>
#include <map>

#include "mfd/text/table/table.hpp"

namespace mfd {

/// A table's rows as edges. Throws ParseError.
class EdgeTable {
 public:
  /// What the rows have come to, in all of their graphs.
  struct Outcome {
    std::size_t edges;
    std::size_t nodes;
    std::function<bool(std::string_view)> is_node;
    bool has_node_rows;
  };

  /// `body` starts on that line. Without a choice, it is a stage's own. The choice must outlive
  /// this.
  EdgeTable(const ColumnChoice* choice, Record& record, std::string_view body, std::uint64_t line);

  /// Whether the rows are `u v flow` or `u v low high` from the first on.
  bool is_plain() const { return table_.dialect().is_plain; }
  bool has_columns() const { return table_.dialect().columns.has_value(); }
  /// For rows that were read in a quicker way.
  void see_plain_row(std::size_t fields, char separator) {
    if (!has_columns()) table_.set_columns(Columns::plain(fields), separator);
  }
  bool has_intervals() const {
    const std::optional<Columns>& columns = table_.dialect().columns;
    return columns && columns->low != columns->high;
  }

  /// Nothing for a line that is no edge: a count, or what Table sets aside.
  std::optional<EdgeRow> read_row(std::string_view content, std::uint64_t line,
                                  std::size_t leading_tabs);
  /// The group of the last row, even of one that was refused; empty if it has none.
  std::string_view group() const { return group_; }
  Table& table() { return table_; }

  /// The line as an edge, if it has the shape of one though it starts with `#` or `@`.
  std::optional<EdgeRow> as_edge(std::string_view content, std::uint64_t line);

  /// Checks the guesses that were made against the whole table.
  void finish(const Outcome& outcome);

 private:
  bool is_unmeasured_row();
  bool read_count(std::string_view content);
  std::optional<EdgeRow> read_dictionary(std::string_view content);
  [[noreturn]] void refuse_first_row() const;
  EdgeRow edge_of_cells();
  void check_labels(const EdgeRow& edge);

  Table table_;
  const ColumnChoice* choice_;
  Record* record_;
  std::string_view body_;
  std::optional<bool> has_nodes_;
  std::size_t rows_ = 0;
  std::string_view group_;
  /// Where edges have attributes: those of the low end, the high end and the group.
  std::array<std::string_view, 3> keys_{"weight", "weight", ""};
  /// A first line of two numbers, which may count the nodes and the edges.
  std::optional<DoubtfulLine> two_counts_;
  std::optional<std::size_t> strand_column_;
  /// Columns such as `sample`, and their values at each node, or edge, of each group.
  std::vector<std::size_t> label_columns_;
  std::map<std::array<std::string_view, 3>, Fields> labels_;
};

}  // namespace mfd
