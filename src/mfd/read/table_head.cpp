#include "mfd/read/table_head.hpp"

#include <algorithm>

#include "mfd/io/number.hpp"
#include "mfd/read/parse_error.hpp"
#include "mfd/read/sections.hpp"

namespace mfd {
namespace {

bool is_missing_value(std::string_view cell) {
  return is_among(lower_case(cell), "||*|-|?|nan|na|n/a|inf|null|none|");
}

bool is_word(std::string_view cell) {
  return !is_missing_value(cell) && !is_digit(cell.front()) && !Number::parse(cell);
}

bool is_numeric(std::string_view cell) {
  return Number::parse(trim_wide(cell)) || without_grouping(cell);
}

struct Row {
  std::uint64_t line;
  std::string_view content;
  /// With tabs, an empty first cell is lost when the line is trimmed.
  std::size_t leading_tabs;
  Fields cells = {};
  char separator = ' ';
};

class HeadReader {
 public:
  HeadReader(Record& record, std::string_view body, std::uint64_t line) : record_(record) {
    std::size_t most_rows = 12;
    comments_.push_back({record.origin.line, record.origin.header, 0});
    for (; !body.empty() && rows_.size() < most_rows; ++line) {
      const std::string_view text = take_line(body);
      const std::string_view content = line_content(text);
      if (section_title(content).value_or(Section::edges) != Section::edges) break;
      if (content.starts_with('#') && rows_.empty()) comments_.push_back({line, content, 0});
      if (content.empty() || content.starts_with('#') || content.starts_with('@') ||
          is_frame_of_table(content) || section_title(content))
        continue;
      if (rows_.empty() && parse_count(content)) {
        has_count_ = true;
        most_rows = 3;
      } else {
        split(rows_.emplace_back(Row{line, content, text.find_first_not_of('\t')}));
      }
    }
  }

  TableHead read() && {
    if (rows_.empty() || rows_.front().content.ends_with('}')) return {};
    refuse_dimacs();
    if (!find_known_titles() && !find_titles_in_comments() && !find_other_titles())
      decide_on_blanks_in_numbers();
    return std::move(head_);
  }

 private:
  void split(Row& row) {
    row.separator = split_edge_line(row.content, row.cells, record_.owned);
    if (row.cells.size() < 3 && with_plain_blanks(row.content) != row.content)
      row.separator =
          split_edge_line(record_.own(with_plain_blanks(row.content)), row.cells, record_.owned);
  }

  Fields cells_at(const Row& row, char separator) {
    Fields cells;
    split_fields(row.content, separator, cells, record_.owned);
    return cells.size() < 3 ? row.cells : cells;
  }

  /// Whatever stands above the titles is a caption, unless it is a row of the same table.
  bool find_known_titles() {
    for (auto titles = rows_.begin(); titles != rows_.end(); ++titles) {
      const std::optional<Columns> columns = columns_from_titles(titles->cells);
      if (!columns) continue;
      const auto is_edge = [&](const Row& row) {
        return row.separator == titles->separator && row.cells.size() == columns->count &&
               is_numeric(row.cells[columns->low]);
      };
      if (std::any_of(rows_.begin(), titles, is_edge)) return false;
      adopt(titles, *columns);
      return true;
    }
    return false;
  }

  /// Any sentence may hold such words, so there has to be just one for each column.
  bool find_titles_in_comments() {
    for (auto comment = comments_.rbegin(); comment != comments_.rend(); ++comment) {
      comment->content = trim(comment->content.substr(
          std::min(comment->content.find_first_not_of('#'), comment->content.size())));
      split(*comment);
      const std::optional<Columns> columns = columns_from_titles(comment->cells);
      if (!columns || columns->count != rows_.front().cells.size()) continue;
      if (columns->is_plain() || leaves_titles_over(comment->cells, *columns)) return false;
      if (columns->tail != 0 || columns->head != 1)
        record_.warn("the columns are read in the order " + quoted_excerpt(comment->content) +
                         "; remove that line if it is only a comment",
                     comment->line);
      head_ = {columns,
               comment->cells,
               rows_.front().separator,
               comment->line,
               0,
               comment + 1 == comments_.rend(),
               false,
               {}};
      return true;
    }
    return false;
  }

  /// Words that mean nothing to us, or the numbers that pandas gives to columns without names.
  bool find_other_titles() {
    const auto titles = std::find_if(rows_.begin(), rows_.end(),
                                     [](const Row& row) { return row.cells.size() >= 3; });
    if (has_count_ || titles == rows_.end()) return false;
    const bool is_indexed = titles->cells.front().empty();
    const Fields named(titles->cells.begin() + (is_indexed ? 1 : 0), titles->cells.end());
    if (named == Fields{"0", "1", "2"}) {
      if (!is_indexed && !are_numbered_titles(titles)) return false;
    } else if (!std::all_of(named.begin(), named.end(), is_word) || named.size() < 3) {
      return false;
    }
    if (named.size() > 3) {
      throw ParseError(
          titles->line,
          "cannot tell the columns from the titles " + quoted_excerpt(titles->content) +
              "; name them source, target and flow, or low and high, or use mfd-import --columns");
    }
    const Columns columns = guess_columns(named);
    if (is_indexed) titles->cells = named;
    titles->leading_tabs += is_indexed ? 1 : 0;
    adopt(titles, columns);
    if (head_.columns->count == 3)
      head_.doubtful.push_back(
          {titles->line, titles->content, {named[columns.tail], named[columns.head]}, "titles"});
    for (auto caption = rows_.begin(); caption != titles; ++caption)
      head_.doubtful.push_back({caption->line, caption->content, caption->cells, "a caption"});
    return true;
  }

  /// `0,1,2` is an edge too, but hardly among nodes with other kinds of name.
  bool are_numbered_titles(std::vector<Row>::iterator titles) {
    if (titles + 1 == rows_.end() || titles[1].cells.size() < 3) return false;
    if (titles->leading_tabs > 0 && titles[1].cells.size() == 4) return true;
    const auto has_number_for_a_node = [](const Row& row) {
      return row.cells.size() < 3 || parse_count(row.cells[0]) || parse_count(row.cells[1]);
    };
    if (std::none_of(titles + 1, rows_.end(), has_number_for_a_node)) {
      record_.warn(quoted_excerpt(titles->content) +
                       " is read as the titles that pandas writes, not as an edge from 0 to 1",
                   titles->line);
      return true;
    }
    if (titles->separator != ' ') {
      record_.warn(quoted_excerpt(titles->content) +
                       " is read as an edge from 0 to 1; remove it if these are the titles that "
                       "pandas writes",
                   titles->line);
    }
    return false;
  }

  void adopt(std::vector<Row>::iterator titles, Columns columns) {
    head_ = {
        columns, titles->cells, titles->separator, titles->line, titles->line + 1, false, false,
        {}};
    auto row = titles + 1;
    for (; row != rows_.end() && row - titles <= 2 && is_row_of_units(*row, columns); ++row) {
      head_.first_row_line = row->line + 1;
      if (row->cells.size() <= std::max(columns.tail, columns.head) ||
          row->cells[columns.tail].empty())
        continue;
      head_.doubtful.push_back({row->line,
                                row->content,
                                {row->cells[columns.tail], row->cells[columns.head]},
                                "units under the titles"});
      record_.warn(
          quoted_excerpt(row->content) + " is read as a second row of titles, not as an edge",
          row->line);
    }
    head_.indent = titles->leading_tabs;
    if (row == rows_.end()) return;
    const std::size_t cells =
        head_.separator == ' ' ? row->cells.size() : cells_at(*row, head_.separator).size();
    const bool is_less_indented = row->leading_tabs + 1 == titles->leading_tabs &&
                                  cells >= columns.count && head_.separator == '\t';
    if (cells != columns.count + 1 && !(is_less_indented && !columns.reads(columns.count - 1)))
      return;
    head_.indent = row->leading_tabs;
    // R, and pandas with tabs, give the column of row names no title.
    head_.columns = {columns.tail + 1, columns.head + 1, columns.low + 1, columns.high + 1,
                     columns.count + 1};
    head_.titles.insert(head_.titles.begin(), "");
    head_.has_unproven_index = titles->leading_tabs == 0 &&
                               !(titles->content.starts_with('"') && row->content.starts_with('"'));
  }

  static bool is_row_of_units(const Row& row, const Columns& columns) {
    const auto cell = [&](std::size_t at) { return at < row.cells.size() ? row.cells[at] : ""; };
    const auto has_digit = [](std::string_view text) {
      return text.find_first_of("0123456789") != npos;
    };
    const bool lacks_only_its_flow =
        !cell(columns.tail).empty() && !cell(columns.head).empty() &&
        (is_missing_value(cell(columns.low)) || cell(columns.low).starts_with('#'));
    return !lacks_only_its_flow && std::none_of(row.cells.begin(), row.cells.end(), has_digit);
  }

  void refuse_dimacs() const {
    const auto is_arc = [](const Row& row) {
      return row.cells.size() >= 4 && is_among(row.cells[0], "|a|f|") && parse_count(row.cells[1]);
    };
    const auto is_dimacs = [](const Row& row) {
      return !row.cells.empty() && is_among(row.cells[0], "|c|p|s|n|a|f|");
    };
    const Fields& first = rows_.front().cells;
    if (std::all_of(rows_.begin(), rows_.end(), is_dimacs) &&
        std::any_of(rows_.begin(), rows_.end(), is_arc) &&
        (first.size() < 3 || !is_numeric(first[2]))) {
      throw ParseError(
          rows_.front().line,
          "this looks like a DIMACS file, not a flow graph; write its arcs as `u v flow` lines");
    }
  }

  /// After tabs, `1 200` is one number or an interval. Another row may settle it.
  void decide_on_blanks_in_numbers() {
    const Row& first = rows_.front();
    const Fields cells = cells_at(first, '\t');
    if (first.cells.size() < 4 || cells.size() != 3 || !without_grouping(cells[2])) return;
    const auto is_no_interval = [](const Row& row) {
      return row.cells.size() != 4 || row.cells[3].starts_with('0') ||
             parse_count(row.cells[2]) > parse_count(row.cells[3]);
    };
    const auto is_no_number = [&](const Row& row) {
      return !is_numeric(cells_at(row, '\t').back());
    };
    if (std::any_of(rows_.begin(), rows_.end(), is_no_number)) return;
    if (std::any_of(rows_.begin(), rows_.end(), is_no_interval)) {
      head_.columns = Columns::plain(3);
      head_.separator = '\t';
    } else {
      record_.warn(quoted_excerpt(cells[2]) + " is read as an interval; if it is the one number " +
                       *without_grouping(cells[2]) + ", remove the blank",
                   first.line);
    }
  }

  Record& record_;
  std::vector<Row> comments_;
  std::vector<Row> rows_;
  bool has_count_ = false;
  TableHead head_;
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

TableHead read_table_head(Record& record, std::string_view body, std::uint64_t line) {
  if (is_plainly_a_graph(record.origin.header, body)) return {};
  return HeadReader(record, body, line).read();
}

bool is_frame_of_table(std::string_view content) {
  return content.starts_with("```")
             ? content.find_first_of(" \t,;") == npos
             : content.size() <= 5 && lower_case(content.substr(0, 4)) == "sep=";
}

}  // namespace mfd
