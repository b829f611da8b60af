#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Maximum flow by Dinic's method, without recursion: moves surplus to the nodes that lack flow,
/// keeping each edge within its range.
class FlowRouter {
 public:
  struct Arc {
    Flow low;
    Flow flow;
    Flow high;
  };

  /// Ranges start as the graph's. The graph must outlive the router.
  FlowRouter(const Digraph& graph, const std::vector<Flow>& flows);

  /// Moves all the surplus that can be moved. False if time ran out first.
  bool route(Budget& budget);

  /// After route(): whether some surplus that is left can be moved to this node.
  bool reached(NodeId node) const { return level_[node] != none; }

  bool is_balanced() const;
  std::vector<Flow> flows() const;
  Arc& arc(EdgeId id) { return arcs_[id]; }

 private:
  NodeId across(EdgeId id, NodeId from) const {
    return graph_.edge(id).tail ^ graph_.edge(id).head ^ from;
  }
  Flow room(EdgeId id, NodeId from) const {
    const Arc& arc = arcs_[id];
    return graph_.edge(id).tail == from ? arc.high - arc.flow : arc.flow - arc.low;
  }
  EdgeId current_edge(NodeId node) const { return graph_.incident(node)[cursor_[node]]; }

  bool assign_levels();
  void drain(NodeId start, Budget& budget);
  void augment_along_trail();

  const Digraph& graph_;
  std::vector<Arc> arcs_;
  /// Flow in minus flow out.
  std::vector<FlowSum> surplus_;
  std::vector<std::uint32_t> level_;
  std::vector<std::uint32_t> cursor_;
  std::vector<NodeId> trail_;
};

/// The graph with its sink merged into its source, so that a flow is a circulation.
Digraph close_into_circulation(const FlowGraph& graph);

/// A start for the router: the low ends, with surplus pushed toward the sink and shortfall drawn
/// from the source as far as the high ends allow. On chains and ladders nothing is left to route.
std::vector<Flow> sweep_low_ends(const FlowGraph& graph);

}  // namespace mfd
