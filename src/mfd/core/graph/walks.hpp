#pragma once

#include <optional>
#include <vector>

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

struct Use {
  EdgeId edge;
  Flow count;

  bool operator==(const Use&) const = default;
};

/// A walk without its order. Any counts that balance at each node, and hang together, have an order
/// (Euler). So solvers work on counts, which stay small however long the walk is.
struct CountedWalk {
  Flow weight;
  /// The uses are sorted by edge.
  std::vector<Use> uses;

  /// Sorts the uses again, joins those of one edge, and drops those of `none`.
  void tidy();

  /// The same walk in a graph where each edge has the id `new_id[edge]`, or is left out if `none`.
  CountedWalk renamed(const std::vector<EdgeId>& new_id) const;
};

using CountedWalks = std::vector<CountedWalk>;

CountedWalks counted(const Decomposition& paths);

/// The inverse of counted(), for walks in an acyclic graph.
Decomposition as_paths(const FlowGraph& graph, const CountedWalks& walks);

/// Each walk's edges once, in no order: enough to tell which subpaths it contains.
Decomposition edges_of(const CountedWalks& walks);

/// An order in which one walk from the source takes each edge as often as its use says. The counts
/// must balance. Nothing if they do not hang together.
std::optional<Route> order_edges(const std::vector<Edge>& edges, std::vector<Use> uses);

}  // namespace mfd
