#pragma once

#include <functional>

#include "mfd/io/fields.hpp"
#include "mfd/read/raw_record.hpp"

namespace mfd {

struct TextFile {
  /// As in Place.
  std::string_view name;
  std::string text;
};

/// The rows of a table whose cells lie between tabs, semicolons, commas or blanks.
class Sheet {
 public:
  /// The titles are the first line near the top that `is_titles` accepts, with or without a `#`.
  /// What stands above them is a caption. Where rows differ in length, only the first can
  /// be the titles. The file must outlive it.
  Sheet(const TextFile& file, const std::function<bool(const Fields&)>& is_titles,
        bool is_ragged = false);

  /// Empty if there are none.
  const Fields& titles() const { return titles_; }

  /// Moves to the next row, past comments and repeated titles. False at the end.
  bool next();
  const Fields& cells() const { return cells_; }
  std::string_view content() const { return content_; }
  Place place() const { return place_; }

  /// Empty where the row has no such cell.
  std::string_view cell(std::optional<std::size_t> column) const {
    return column && *column < cells_.size() ? cells_[*column] : "";
  }
  // These throw InvalidGraph, which says what the cell should have held.
  std::string_view filled(std::size_t column, const char* what) const;
  std::uint64_t whole(std::size_t column, const char* what) const;
  /// As a graph file has it.
  std::string weight(std::size_t column) const;

 private:
  char split(std::string_view line, Fields& cells);
  void make_room_for_row_names();

  std::string_view rest_;
  Place place_;
  std::optional<char> separator_;
  Fields titles_;
  std::string_view content_;
  Fields cells_;
  std::forward_list<std::string> quoted_;
};

}  // namespace mfd
