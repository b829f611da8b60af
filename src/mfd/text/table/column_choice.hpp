#pragma once

#include <string>
#include <vector>

#include "mfd/text/table/columns.hpp"

namespace mfd {

/// What the user has said of a table of edges; by default, nothing. All that is not said follows
/// from the titles, in the same way for every tool.
struct ColumnChoice {
  /// The two nodes, and the weight or its two ends if there are any. Each is a title, or a number
  /// from 1, and so is the group.
  std::vector<std::string> columns = {};
  std::string group = {};
  /// False where the nodes have weights.
  bool needs_weights = true;

  bool is_made() const { return !columns.empty() || !group.empty(); }
  bool names_titles() const;
  /// The first title that it names and the cells lack; empty if there is none.
  std::string missing_from(const Fields& cells) const;

  /// If the cells are surely titles, about which columns they name.
  std::optional<Columns> recognise(const Fields& cells) const;
  /// The columns under these titles, which may be empty, judged by the first row. Throws
  /// InvalidGraph.
  Columns resolve(const Fields& titles, const Fields& row) const;
};

}  // namespace mfd
