#pragma once

#include <algorithm>
#include <vector>

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// The strongly connected components that the source reaches, by Tarjan's method without recursion.
/// One object can be used again and again without allocating.
class Components {
 public:
  /// Finds the components over the edges for which `is_usable(id)` holds.
  template <typename IsUsable>
  void find(const FlowGraph& graph, const IsUsable& is_usable) {
    start(graph.node_count());
    while (!path_.empty()) {
      Visit& visit = path_.back();
      const auto out = graph.out(visit.node);
      if (visit.next_edge == out.size()) {
        leave();
      } else if (const EdgeId id = out[visit.next_edge++]; is_usable(id)) {
        const NodeId head = graph.edge(id).head;
        if (entered_[head] == none) {
          enter(head);
        } else if (found_as_[head] == none) {
          visit.earliest = std::min(visit.earliest, entered_[head]);
        }
      }
    }
  }

  /// Finds the components over the edges that may carry flow.
  void find(const FlowGraph& graph) {
    find(graph, [&](EdgeId id) { return graph.edge(id).high > 0; });
  }

  std::uint32_t count() const { return count_; }
  /// Components are numbered in topological order. `none` for a node that is not reached.
  std::uint32_t of(NodeId node) const {
    return found_as_[node] == none ? none : count_ - 1 - found_as_[node];
  }
  /// The reached nodes, component by component from the last to the first. A node that has just one
  /// way in comes before the node that this way comes from.
  const std::vector<NodeId>& nodes_backward() const { return closed_; }

 private:
  struct Visit {
    NodeId node;
    std::uint32_t next_edge;
    /// Tarjan's low link: the earliest entry among the open nodes that this node leads to.
    std::uint32_t earliest;
  };

  void start(NodeId node_count);
  void enter(NodeId node);
  void leave();

  std::vector<Visit> path_;
  std::vector<std::uint32_t> entered_;
  std::vector<std::uint32_t> found_as_;
  /// Nodes that have been left, but whose component is not yet whole.
  std::vector<NodeId> open_;
  std::vector<NodeId> closed_;
  std::uint32_t entries_ = 0;
  std::uint32_t count_ = 0;
};

/// The same edges, with the nodes numbered component by component in topological order, and each
/// node that has one way in after its predecessor. Edges that can carry nothing do not count.
FlowGraph sorted_by_components(const FlowGraph& graph);

/// A cycle that is met by following `next_edge` from the node, which must lead to one. With
/// `forward` these are out-edges, else in-edges. It starts with its lowest edge.
Route cycle_from(NodeId node, const std::vector<Edge>& edges, const std::vector<EdgeId>& next_edge,
                 bool forward);

}  // namespace mfd
