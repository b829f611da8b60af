#include "mfd/text/table/dialect.hpp"

#include <algorithm>

#include "mfd/text/io/number.hpp"
#include "mfd/text/table/parse_error.hpp"
#include "mfd/text/table/table_top.hpp"

namespace mfd {
namespace {

bool is_missing_value(std::string_view cell) {
  return is_among(lower_case(cell), "||*|-|?|nan|na|n/a|inf|null|none|");
}

bool is_word(std::string_view cell) {
  return !is_missing_value(cell) && !is_digit(cell.front()) && !Number::parse(cell);
}

using Row = TableTop::Row;
using Rows = std::vector<Row>;

class DialectFinder : TableTop {
 public:
  DialectFinder(const TableForm& form, TableTop top, Record& record, Dialect& dialect)
      : TableTop(std::move(top)),
        form_(form),
        choice_(form.edges),
        record_(record),
        file_(record.origin.place.file),
        dialect_(dialect) {}

  void run() {
    if (rows.empty() || (choice_ != nullptr && rows.front().content.ends_with('}'))) return;
    if (choice_ != nullptr && is_dimacs())
      throw ParseError(
          {rows.front().line, file_},
          "this looks like a DIMACS file, not a flow graph; write its arcs as `u v flow` lines");
    if (!find_known_titles() && !find_titles_in_comments() && !find_other_titles())
      do_without_titles();
  }

 private:
  void warn(std::string message, std::uint64_t line) {
    record_.warn(std::move(message), Place{line, file_});
  }

  std::optional<Columns> recognise(const Fields& cells) const {
    return choice_ != nullptr ? choice_->recognise(cells) : form_.recognise(cells);
  }

  Columns resolve(const Fields& titles, const Fields& first_row, std::uint64_t line) const {
    return at_place({line, file_}, [&] {
      if (choice_ != nullptr) return choice_->resolve(titles, first_row);
      if (const std::optional<Columns> columns = form_.recognise(titles)) return *columns;
      throw InvalidGraph("the rows have one cell more than the titles; add the missing title");
    });
  }

  /// Whatever stands above the titles is a caption, unless it is a row of the same table.
  bool find_known_titles() {
    for (auto titles = rows.begin(); titles != rows.end(); ++titles) {
      const std::optional<Columns> columns = recognise(titles->cells);
      if (!columns || is_caption(titles)) continue;
      const auto is_of_table = [&](const Row& row) {
        if (form_.is_ragged) return row.separator == titles->separator;
        return row.has_shape_of(*titles) &&
               (columns->has_weight() ? is_numeric(row.cell(columns->low))
                                      : std::ranges::count(row.cells, "") == 0);
      };
      if (std::any_of(rows.begin(), titles, is_of_table)) return false;
      adopt(titles, *columns);
      return true;
    }
    return false;
  }

  /// A caption may look like titles, but better ones follow it, or rows of another form.
  bool is_caption(Rows::iterator row) const {
    if (row + 1 == rows.end()) return false;
    const Fields& next = row[1].cells;
    if (choice_ == nullptr && !form_.is_ragged && next.size() > 2 && find_flow_title(next) &&
        !next.front().empty() && recognise(next))
      return true;
    return row->separator == ' ' && row[1].separator != ' ' &&
           (recognise(next) || (choice_ == nullptr && !form_.is_ragged));
  }

  /// Any sentence may hold such words, so there has to be just one for each column.
  bool find_titles_in_comments() {
    for (auto comment = comments.rbegin(); comment != comments.rend(); ++comment) {
      const auto row = std::ranges::lower_bound(rows, comment->line, {}, &Row::line);
      if (row == rows.end() || !follows_only_captions(row)) continue;
      comment->content = trim(comment->content.substr(
          std::min(comment->content.find_first_not_of('#'), comment->content.size())));
      split(*comment);
      if (!may_be_titles(*comment, *row)) continue;
      if (choice_ != nullptr && !choice_->is_made() && !recognise(comment->cells) &&
          row->cells.size() == 4) {
        warn_of_interval(*comment);
        return false;
      }
      const Columns columns = resolve(comment->cells, row->cells, comment->line);
      if (choice_ != nullptr && !choice_->names_titles()) {
        if (columns.is_plain() && choice_->columns.empty()) return false;
        if (choice_->columns.empty() && leaves_titles_over(comment->cells, columns)) return false;
        if (!choice_->is_made() && (columns.tail != 0 || columns.head != 1))
          warn("the columns are read in the order " + quoted_excerpt(comment->content) +
                   "; remove that line if it is only a comment",
               comment->line);
      }
      take_titles(*comment, columns, row->separator);
      dialect_.first_row_line = row->line;
      dialect_.in_header = comment + 1 == comments.rend();
      return true;
    }
    return false;
  }

  bool follows_only_captions(Rows::iterator row) {
    return std::none_of(rows.begin(), row, [&](const Row& above) {
      return above.separator == row->separator ||
             (above.cells.size() > 2 && is_numeric(above.cells[2]));
    });
  }

  bool may_be_titles(const Row& comment, const Row& row) {
    const Fields& cells = comment.cells;
    const bool is_set_apart = comment.separator != ' ' && comment.has_shape_of(row);
    if (choice_ == nullptr)
      return is_set_apart ? recognise(cells).has_value()
                          : !form_.is_ragged && comment.has_shape_of(row) &&
                                recognise(cells).value_or(Columns{0, 0, 0}).low > 0;
    if (cells.size() != row.cells.size()) return false;
    if (recognise(cells)) return true;
    const std::optional<Columns> ends = columns_of_ends(cells);
    return !choice_->names_titles() && cells.size() > 2 && std::ranges::all_of(cells, is_word) &&
           (is_set_apart || (ends && ends->tail == 0 && ends->head == 1));
  }

  /// Two samples side by side look just like intervals.
  void warn_of_interval(const Row& comment) {
    const Fields& titles = comment.cells;
    const auto is_letter = [](std::string_view title) { return title.size() == 1; };
    if (is_letter(titles[2]) && is_letter(titles[3])) return;
    warn(quoted_excerpt(titles[2]) + " and " + quoted_excerpt(titles[3]) +
             " are read as the two ends of an interval; title them low and high, or choose "
             "one with mfd-import --columns",
         comment.line);
  }

  /// Words that mean nothing to us, or the numbers that pandas gives to columns without names.
  bool find_other_titles() {
    if (choice_ == nullptr || choice_->names_titles() || choice_->columns.size() == 2) return false;
    const std::size_t least = choice_->group.empty() ? 3 : 4;
    const auto titles =
        std::ranges::find_if(rows, [&](const Row& row) { return row.cells.size() >= least; });
    if (has_count || titles == rows.end()) return false;
    const bool is_indexed = titles->cells.front().empty();
    const Fields named(titles->cells.begin() + (is_indexed ? 1 : 0), titles->cells.end());
    const auto is_title = [&](std::string_view cell) {
      return choice_->is_made() ? !is_missing_value(cell) && !is_numeric(cell) : is_word(cell);
    };
    if (counts_from_zero(named) && named.size() >= 3) {
      if (!is_indexed && !are_numbered_titles(titles)) return false;
    } else if (named.size() < least ||
               !(std::ranges::all_of(named, is_title) || has_number_for_title(titles))) {
      return false;
    }
    if (is_indexed) titles->cells = named;
    titles->leading_tabs += is_indexed ? 1 : 0;
    adopt(titles, named.size() == 3
                      ? guess_columns(named)
                      : Columns{0, 1, named.size() - 1, named.size() - 1, named.size()});
    const Columns& columns = dialect_.columns.value();
    if (dialect_.titles.size() == named.size() && !is_indexed)
      dialect_.doubtful.push_back(
          {titles->line, titles->content, {named[columns.tail], named[columns.head]}, "titles"});
    for (auto caption = rows.begin(); caption != titles; ++caption)
      dialect_.doubtful.push_back({caption->line, caption->content, caption->cells, "a caption"});
    return true;
  }

  /// In `from,to,2023` a year is a title. But `source,sink,5` may well be an edge of its own.
  bool has_number_for_title(Rows::iterator titles) {
    const std::optional<Columns> ends = columns_of_ends(titles->cells);
    if (!ends || titles + 1 == rows.end()) return false;
    const Fields names{titles->cells[ends->tail], titles->cells[ends->head]};
    if (std::any_of(titles + 1, rows.end(), [&](const Row& row) {
          return std::ranges::find_first_of(row.cells, names) != row.cells.end();
        }))
      return false;
    const bool are_titles =
        !is_among(title_key(names[0]), "|source|origin|src|start|u|parent|node1|");
    if (are_titles || titles->separator != ' ')
      warn(quoted_excerpt(titles->content) +
               (are_titles ? " is read as titles, not as an edge"
                           : " is read as an edge; if these are titles, give the weights a "
                             "word for theirs"),
           titles->line);
    return are_titles;
  }

  /// `0,1,2` is an edge too, but hardly among nodes with other kinds of name.
  bool are_numbered_titles(Rows::iterator titles) {
    if (titles + 1 == rows.end() || titles[1].cells.size() < 3) return false;
    if (titles->leading_tabs > 0 && titles[1].cells.size() == titles->cells.size() + 1) return true;
    const auto has_number_for_a_node = [&](const Row& row) {
      if (titles->cells.size() > 3 && choice_->is_made())
        return std::ranges::all_of(row.cells, is_numeric);
      return row.cells.size() < 3 || parse_count(row.cells[0]) || parse_count(row.cells[1]);
    };
    if (std::none_of(titles + 1, rows.end(), has_number_for_a_node)) {
      warn(quoted_excerpt(titles->content) +
               " is read as the titles that pandas writes, not as an edge" +
               (titles->cells.size() == 4 && !choice_->is_made()
                    ? "; the last two columns are the ends of an interval"
                    : ""),
           titles->line);
      return true;
    }
    if (titles->separator != ' ') {
      warn(quoted_excerpt(titles->content) +
               " is read as an edge; remove it if these are the titles that "
               "pandas writes",
           titles->line);
    }
    return false;
  }

  void take_titles(const Row& titles, Columns columns, char separator) {
    dialect_.columns = columns;
    dialect_.titles = titles.cells;
    dialect_.is_plain = false;
    dialect_.separator = separator;
    dialect_.titles_line = titles.line;
    dialect_.first_row_line = titles.line + 1;
  }

  /// `columns` need only be about right, until the rows are lined up with the titles.
  void adopt(Rows::iterator titles, const Columns& columns) {
    take_titles(*titles, columns, titles->separator);
    auto row = titles + 1;
    for (; row != rows.end() && row - titles <= 2 && is_row_of_units(*row, columns); ++row) {
      dialect_.first_row_line = row->line + 1;
      if (row->cells.size() <= std::max(columns.tail, columns.head) ||
          row->cells[columns.tail].empty())
        continue;
      dialect_.doubtful.push_back({row->line,
                                   row->content,
                                   {row->cells[columns.tail], row->cells[columns.head]},
                                   "units under the titles"});
      warn(quoted_excerpt(row->content) + " is read as a second row of titles, not as " +
               (choice_ != nullptr ? "an edge" : "data"),
           row->line);
    }
    dialect_.indent = titles->leading_tabs;
    Fields cells;
    if (row != rows.end()) {
      cells = dialect_.separator == ' ' && choice_ != nullptr ? row->cells
                                                              : cells_at(*row, dialect_.separator);
      add_column_of_row_names(*titles, *row, cells);
    }
    dialect_.columns = resolve(dialect_.titles, cells, titles->line);
  }

  /// R, and pandas with tabs, give the column of row names no title.
  void add_column_of_row_names(const Row& titles, const Row& row, const Fields& cells) {
    const std::size_t count = titles.cells.size();
    const bool is_less_indented =
        row.leading_tabs + 1 == titles.leading_tabs && dialect_.separator == '\t';
    const bool is_quoted = titles.content.starts_with('"') && row.content.starts_with('"');
    if (form_.is_ragged && !is_less_indented && !is_quoted) return;
    if (cells.size() != count + 1 &&
        !(is_less_indented && cells.size() >= count && !dialect_.columns.value().reads(count - 1)))
      return;
    dialect_.indent = row.leading_tabs;
    dialect_.titles.insert(dialect_.titles.begin(), "");
    // Without row names a word would stand for the weight. And R counts its rows from 1.
    const std::size_t weight = dialect_.columns.value().low;
    const bool is_told = choice_ == nullptr || choice_->is_made();
    dialect_.has_unproven_index = titles.leading_tabs == 0 && !is_quoted &&
                                  !(is_told && cells[0] == "1") &&
                                  !(weight < cells.size() && is_word(cells[weight]) &&
                                    (weight == 0 || is_numeric(cells.back())));
  }

  bool is_row_of_units(const Row& row, const Columns& columns) const {
    const auto has_digit = [](std::string_view text) {
      return text.find_first_of("0123456789") != npos;
    };
    if (std::ranges::any_of(row.cells, has_digit) || form_.is_ragged) return false;
    if (row.cell(columns.tail).empty() || row.cell(columns.head).empty()) return true;
    const std::string_view weight = row.cell(columns.low);
    if (!columns.has_weight() || is_missing_value(weight) || weight.starts_with('#')) return false;
    // A wrong guess shows only where the table is one graph, with weights.
    return (choice_ != nullptr && choice_->needs_weights && choice_->group.empty()) ||
           find_flow_title(row.cells) || weight.find_first_of("([") == 0;
  }

  void do_without_titles() {
    if (choice_ != nullptr && !choice_->is_made()) return;
    // A count of nodes and edges, or a row that is cut short, says less than the next.
    const Row& row =
        rows.size() > 1 && rows[1].cells.size() > rows[0].cells.size() ? rows[1] : rows[0];
    dialect_.is_plain = false;
    dialect_.separator = row.separator;
    // Tabs in front are empty cells, unless all rows have them before the first that is read.
    if (choice_ == nullptr || choice_->columns.empty() ||
        std::ranges::count(choice_->columns, "1") > 0)
      dialect_.indent = std::ranges::min_element(rows, {}, &Row::leading_tabs)->leading_tabs;
    if (choice_ == nullptr) return;
    if (choice_->names_titles()) {
      const std::string missing = choice_->missing_from(row.cells);
      throw ParseError({row.line, file_},
                       missing.empty()
                           ? "the table has no row of titles; give the columns by their numbers"
                           : "the table has no column " + quoted_excerpt(missing) +
                                 "; its first row is " + quoted_excerpt(row.content));
    }
    Fields cells = row.separator == ' ' ? row.cells : cells_at(row, row.separator);
    if (row.separator == '\t') cells.insert(cells.begin(), row.leading_tabs - dialect_.indent, "");
    dialect_.columns = resolve({}, cells, row.line);
  }

  const TableForm& form_;
  /// Null unless the rows are edges.
  const ColumnChoice* choice_;
  Record& record_;
  std::string_view file_;
  Dialect& dialect_;
};

/// The usual record, which is worth no closer look: a count, then a number, under no titles.
bool is_plainly_a_graph(std::string_view header, std::string_view body) {
  const std::size_t count_end = std::find_if_not(body.begin(), body.end(), is_digit) - body.begin();
  return count_end > 0 && count_end + 1 < body.size() && body[count_end] == '\n' &&
         is_digit(body[count_end + 1]) &&
         (header.find('=') != npos || header.size() < 6 ||
          (is_digit(header.back()) && !header.ends_with("e2")));
}

}  // namespace

Dialect find_dialect(const TableForm& form, Record& record, std::string_view body,
                     std::uint64_t line) {
  Dialect dialect;
  dialect.is_as_written = false;
  dialect.has_edges = form.edges != nullptr;
  dialect.is_ragged = form.is_ragged;
  dialect.may_mix_separators = dialect.has_edges && !form.edges->is_made();
  if (!dialect.may_mix_separators || !is_plainly_a_graph(record.origin.header, body))
    DialectFinder(form, {record.origin, body, line, dialect.has_edges, record.owned}, record,
                  dialect)
        .run();
  return dialect;
}

}  // namespace mfd
