#pragma once

#include <optional>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/base/random.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Guesses weights: those of the `count` commonest flows that are no sum of lighter ones.
std::vector<Flow> recurring_weights(const FlowGraph& graph, std::size_t count);

/// Decomposes a long graph from one end to the other, a window of the topological order at a time.
///
/// The paths so far enter the window on edges of their own, and all that lies past it is merged
/// into the sink. That is a small problem, whose minimum splits as few of them as it can. The first
/// half of the window is kept.
class Sweep {
 public:
  /// Whether one edge could carry the whole flow.
  static bool can_take(const FlowGraph& graph);

  /// The flow must be exact. It starts with the weights that fit, and one path for the rest.
  Sweep(const FlowGraph& graph, const std::vector<Flow>& weights, Random random);

  /// Moves on by one window. At the end, returns the paths.
  std::optional<Decomposition> step(Budget& budget);

  /// It will end with about so many paths, or more.
  std::size_t path_count() const { return paths_.size(); }

 private:
  /// The problem that reaches from the paths' last edges up to the node `last`.
  Problem window(NodeId last, Route& whole_edge) const;
  /// Extends the paths by their ways through the window, which are in the window's edges.
  void extend(const Decomposition& ways, const Route& whole_edge);

  bool is_reversed_;
  /// The given graph with its edge ids, and one more edge in front that brings all of the flow.
  FlowGraph graph_;
  /// The paths have passed all nodes up to `done_`, and no other.
  Decomposition paths_;
  NodeId done_ = FlowGraph::source;
  NodeId longest_stride_;
  NodeId stride_;
};

}  // namespace mfd
