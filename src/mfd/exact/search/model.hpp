#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// A row is something that a path may use: the edges come first, then the nodes, then the subpaths.
using RowId = std::uint32_t;

/// The rules treat this many rows at once.
inline constexpr std::size_t block_rows = 16;

constexpr std::size_t whole_blocks(std::size_t rows) {
  return (rows + block_rows - 1) / block_rows * block_rows;
}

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
  RowId subpath_row(std::size_t index) const { return sum_rows + static_cast<RowId>(index); }
  /// The edges that pass a node by in the topological order.
  std::span<const EdgeId> bypasses(NodeId node) const {
    return {bypass_edges.data() + bypass_start[node], bypass_edges.data() + bypass_start[node + 1]};
  }

  const Problem& problem;
  const FlowGraph& graph;
  /// The edge and node rows, filled up to whole blocks with rows that no path uses.
  RowId sum_rows;
  std::vector<Row> rows;
  /// Rows that need a path each, and of which no path uses two.
  std::vector<RowId> anchors;
  std::vector<std::uint32_t> bypass_start;
  std::vector<EdgeId> bypass_edges;
  /// For each subpath, the edges that a path must avoid to contain it.
  std::vector<std::vector<EdgeId>> strays;
};

}  // namespace mfd
