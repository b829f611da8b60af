#pragma once

#include <optional>

#include "mfd/core/graph/node_facts.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {

/// Which cells of a row hold what. For an exact flow `low` and `high` are the same cell. Without
/// any weight they are `tail`, and in a table of nodes or subpaths so is `head`.
struct Columns {
  std::size_t tail = 0;
  std::size_t head = 1;
  std::size_t low = 2;
  std::size_t high = 2;
  /// The most cells that a row may have; `npos` for any number.
  std::size_t count = 3;
  /// The cell that names the row's graph, or `npos`.
  std::size_t group = npos;

  static Columns plain(std::size_t count) { return {0, 1, 2, count - 1, count}; }
  bool is_plain() const { return count <= 4 && *this == plain(count); }
  bool has_weight() const { return low != tail; }
  std::size_t last_read() const {
    return std::max({tail, head, low, high, group == npos ? 0 : group});
  }
  bool reads(std::size_t at) const {
    return at == tail || at == head || at == low || at == high || at == group;
  }
  bool operator==(const Columns&) const = default;
};

/// Splits an edge line at whichever of tabs, blanks, semicolons and commas makes an edge of it, or
/// else gives it most fields. Returns that separator.
char split_edge_line(std::string_view content, Fields& fields,
                     std::forward_list<std::string>& storage);

/// Whether the cell says that there was no measurement: `*` or `NA`.
inline bool is_unmeasured(std::string_view cell) { return cell == "*" || cell == "NA"; }

/// A number, perhaps with its thousands grouped.
bool is_numeric(std::string_view cell);
inline bool is_weight(std::string_view cell) { return is_unmeasured(cell) || is_numeric(cell); }

Strand read_strand(std::string_view cell);

/// The letters and digits of a title, in lower case, without a unit in brackets after it.
std::string title_key(std::string_view title);

/// The first field whose title's key is among the `titles`, which stand between bars.
std::optional<std::size_t> find_title(const Fields& fields, std::string_view titles);
std::optional<std::size_t> find_flow_title(const Fields& fields);

/// A well-known title of weights, or else the one that has a word for a weight in it, as `n_reads`
/// has.
std::optional<std::size_t> find_likely_flow_title(const Fields& fields);

/// Such as `gene` or `sample`: a column that may tell graphs apart.
bool is_label_title(std::string_view title);

/// As the titles do that pandas gives to columns without names.
bool counts_from_zero(const Fields& cells);

/// Whether the title is one that programs give to a column that only numbers the rows.
bool is_index_title(std::string_view title);

/// A column by its number from 1, or by its title.
std::optional<std::size_t> find_column(const Fields& titles, const std::string& column);

/// Where well-known titles name the two nodes. Its `low` is its `tail`, as it has no flow.
std::optional<Columns> columns_of_ends(const Fields& fields);

/// The columns that a row of well-known titles names, in any order; nothing for any other row.
std::optional<Columns> columns_from_titles(const Fields& fields);

/// Whether a title that is not read could name a node or part of a flow all the same.
bool leaves_titles_over(const Fields& fields, const Columns& columns);

/// For three titles of which not all are well known.
Columns guess_columns(const Fields& fields);

}  // namespace mfd
