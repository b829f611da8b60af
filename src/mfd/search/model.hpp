#pragma once

#include <vector>

#include "mfd/graph/budget.hpp"
#include "mfd/graph/flow_graph.hpp"

namespace mfd {

/// A row is something that a path may use: the edges come first, then the nodes, then the subpaths.
using RowId = std::uint32_t;

/// What the search knows of a problem before it starts, whatever the number of paths.
struct SearchModel {
  struct Row {
    /// What the weights of the row's paths must sum to.
    Flow low;
    Flow high;
    /// The nodes whose routes depend on the row.
    NodeId tail;
    NodeId head;
  };

  /// The problem must be feasible, have only live edges, and outlive the model.
  SearchModel(const Problem& searched, Budget& budget);

  /// Whether a search for k paths stays within 64-bit sums and a sane amount of memory.
  static bool can_search(const Problem& problem, std::size_t k);

  RowId node_row(NodeId node) const { return graph.edge_count() + node; }
  RowId subpath_row(std::size_t index) const { return sum_rows() + static_cast<RowId>(index); }
  /// The number of edge and node rows.
  RowId sum_rows() const { return graph.edge_count() + graph.node_count(); }

  const Problem& problem;
  const FlowGraph& graph;
  std::vector<Row> rows;
  /// Rows that need a path each, and of which no path uses two.
  std::vector<RowId> anchors;
  /// For each node, the edges that pass it by in the topological order.
  std::vector<std::vector<EdgeId>> bypasses;
  /// For each subpath, the edges that a path must avoid to contain it.
  std::vector<std::vector<EdgeId>> strays;
};

}  // namespace mfd
