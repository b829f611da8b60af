#pragma once

#include "mfd/core/model/record.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {

/// The first few lines of a table, each split as suits it alone. Its dialect is guessed from them.
class TableTop {
 public:
  struct Row {
    std::uint64_t line;
    std::string_view content;
    /// With tabs, an empty first cell is lost when the line is trimmed.
    std::size_t leading_tabs;
    Fields cells = {};
    char separator = ' ';

    std::string_view cell(std::size_t at) const { return at < cells.size() ? cells[at] : ""; }
    bool has_shape_of(const Row& other) const {
      return separator == other.separator && cells.size() == other.cells.size();
    }
  };

  /// `body` starts on that line. Among edges, the lines of another section end the table.
  TableTop(const Origin& origin, std::string_view body, std::uint64_t line, bool has_edges,
           std::forward_list<std::string>& storage);

  void split(Row& row) const;
  /// The row's cells between these separators, unless that loses some.
  Fields cells_at(const Row& row, char separator) const;
  bool is_dimacs() const;

  /// The record's header is the first. They are not split yet.
  std::vector<Row> comments;
  std::vector<Row> rows;
  /// A line with the number of nodes stands before the rows.
  bool has_count = false;

 private:
  void split_as_is(Row& row, std::string_view content) const;

  bool has_edges_;
  std::forward_list<std::string>& storage_;
};

/// Whether the line only frames a table: a spreadsheet's hint at its separator, or a code fence.
bool is_frame_of_table(std::string_view content);

}  // namespace mfd
