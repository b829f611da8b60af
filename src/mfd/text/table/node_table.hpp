#pragma once

#include "mfd/text/table/table.hpp"

namespace mfd {

/// Which columns of a table of nodes hold what.
class NodeColumns {
 public:
  /// Without titles they are `name weight [length]`, after the column `group` unless that is
  /// `npos`.
  NodeColumns(Fields titles, std::size_t group);

  /// See TableForm. `group` is the title that such a column would have.
  static std::optional<Columns> recognise(const Fields& cells, const std::string& group);

  std::size_t name() const { return name_; }
  bool reads(std::size_t at) const;
  /// Throws ParseError if the table lacks the names, or some of the coordinates.
  void check_titles(const Table& table) const;
  void warn_of_unread(Table& table) const;
  /// Throws ParseError.
  NodeRow read(Table& table) const;

 private:
  using Column = std::optional<std::size_t>;

  Feature read_feature(const Table& table) const;

  std::size_t group_;
  std::size_t name_ = 0;
  Column weight_, length_, sequence_, type_, chromosome_, first_, last_, strand_;
  bool has_introns_ = false;
  /// As BED's `chromStart` does.
  bool counts_from_zero_ = false;
};

}  // namespace mfd
