#pragma once

// A table is read in two steps. The first looks at its top, makes all guesses about how it is laid
// out, and gives them as a Dialect. The second, in table.hpp, parses the rows by that.

#include <functional>
#include <optional>
#include <vector>

#include "mfd/core/model/record.hpp"
#include "mfd/text/table/column_choice.hpp"

namespace mfd {

/// What the rows of a table stand for.
struct TableForm {
  /// Set for a table of edges.
  const ColumnChoice* edges = nullptr;
  /// For any other: the columns, if the cells are its titles.
  std::function<std::optional<Columns>(const Fields&)> recognise = {};
  /// Whether rows may have any number of cells.
  bool is_ragged = false;
};

/// A line that was set aside on the guess that it is no edge. If it names a node, that was wrong.
struct DoubtfulLine {
  std::uint64_t line;
  std::string_view content;
  Fields names;
  /// What it was taken for.
  std::string_view role;
};

/// How a table's rows are to be read. By default, as a stage writes edges.
struct Dialect {
  /// A stage's own output has no titles or totals, and its names stay as they are.
  bool is_as_written = true;
  bool has_edges = true;
  bool is_ragged = false;
  /// Whether a row that does not fit the separator may have another.
  bool may_mix_separators = true;
  /// Nothing for `u v flow` or `u v low high`, until a row shows which.
  std::optional<Columns> columns;
  /// One for each column, if there are any.
  Fields titles;
  /// Whether neither titles nor the user have set the columns.
  bool is_plain = true;
  char separator = ' ';
  std::uint64_t titles_line = 0;
  /// Lines before this one are no rows.
  std::uint64_t first_row_line = 0;
  /// The titles stand in the record's header line.
  bool in_header = false;
  /// The first column has no title, and only its counting up can show that it is an index.
  bool has_unproven_index = false;
  std::vector<DoubtfulLine> doubtful;
  /// Tabs in front of the whole table.
  std::size_t indent = 0;
};

/// Looks at the record's header and the first few lines of `body`, which starts on that line. The
/// record gets a warning for each guess that may surprise. Throws ParseError.
Dialect find_dialect(const TableForm& form, Record& record, std::string_view body,
                     std::uint64_t line);

}  // namespace mfd
