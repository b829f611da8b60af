#pragma once

#include "mfd/read/sheet.hpp"

namespace mfd {

/// Which columns of a table of nodes hold what.
class NodeColumns {
 public:
  static bool is_titles(const Fields& cells);

  /// Without titles they are `name weight [length]`, after the column `group` unless that is
  /// `npos`. Throws FileError.
  NodeColumns(Fields titles, std::size_t group);

  std::size_t name() const { return name_; }
  /// A warning, or empty.
  const std::string& doubt() const { return doubt_; }
  /// The fields of the row's line in a `nodes` section. Throws InvalidGraph.
  std::vector<std::string> read(const Sheet& sheet) const;

 private:
  using Column = std::optional<std::size_t>;

  std::size_t name_ = 0;
  Column weight_, length_, sequence_, type_, chromosome_, first_, last_, strand_;
  bool has_introns_ = false;
  /// As BED's `chromStart` does.
  bool counts_from_zero_ = false;
  std::string doubt_;
};

}  // namespace mfd
