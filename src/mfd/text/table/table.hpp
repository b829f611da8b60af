#pragma once

#include "mfd/text/table/dialect.hpp"
#include "mfd/text/table/row_builder.hpp"

namespace mfd {

/// Parses the rows of a table by its dialect, and sets aside what is no row: captions, titles,
/// units and totals. Warnings and notes go to the record, which must outlive it. Throws ParseError.
class Table {
 public:
  Table(Dialect dialect, Record& record) : record_(&record), dialect_(std::move(dialect)) {}
  const Dialect& dialect() const { return dialect_; }
  /// For a table without titles, whose first row has shown its columns.
  void set_columns(const Columns& columns, char separator) {
    dialect_.columns = columns;
    dialect_.separator = separator;
  }

  /// Moves to the line, splits it and checks its cells. False for a line that is no row.
  bool read(std::string_view content, std::uint64_t line, std::size_t leading_tabs);
  void take_line(std::string_view content, std::uint64_t line);
  /// Takes the line, and returns false if it lies above the rows, or only frames them.
  bool move_to(std::string_view content, std::uint64_t line);
  /// Tabs that were trimmed off the line's start may stand for empty cells.
  void split(std::size_t leading_tabs);
  /// Whether the cells are a total, or the titles again.
  bool set_aside();
  void check_cells();

  Place place() const { return {line_, record_->origin.place.file}; }
  Place place_of_titles() const { return {dialect_.titles_line, record_->origin.place.file}; }
  const Fields& cells() const { return cells_; }
  char separator() const { return separator_; }
  /// Empty where the row has no such cell.
  std::string_view cell(std::optional<std::size_t> column) const {
    return column && *column < cells_.size() ? cells_[*column] : "";
  }
  // These throw if the cell is wrong, and name `what` it should have held.
  std::string_view filled(std::size_t column, const char* what) const;
  std::uint64_t whole(std::size_t column, const char* what) const;

  /// The point in 1.234 may mark thousands if any weight has a decimal comma. That is a fault of
  /// the first such weight that was seen, and not taken since.
  void see_marks(const WeightText& weight, Place place);
  std::optional<ParseError> take_dotted() { return std::exchange(dotted_, std::nullopt); }
  bool has_decimal_commas() const { return saw_decimal_comma_; }
  void check_marks() const;

  /// Names the titles that are not read, if there are any.
  void warn_of_unread(const Fields& titles, std::size_t weight,
                      const std::function<bool(std::size_t)>& is_read, Place place);
  /// Refuses an index column that the rows have not borne out.
  void finish() const;
  void note(std::string_view text);
  [[noreturn]] void fail(const std::string& cause) const { throw ParseError(place(), cause); }

 private:
  bool fits(const Fields& cells) const;
  bool split_at_own_separator(std::string_view content, std::size_t leading_tabs);
  bool is_off_separator() const {
    return !dialect_.is_plain && dialect_.separator != ' ' && separator_ != dialect_.separator;
  }
  bool is_total() const;

  Record* record_;
  Dialect dialect_;
  std::string_view content_;
  std::uint64_t line_ = 0;
  Fields cells_;
  char separator_ = ' ';
  /// The index of the row before, and whether the next column has so far been the index plus one.
  std::optional<std::uint64_t> last_index_;
  bool may_be_a_chain_ = true;
  std::optional<ParseError> dotted_;
  bool saw_decimal_comma_ = false;
  bool saw_other_separator_ = false;
};

}  // namespace mfd
