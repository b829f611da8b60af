#pragma once

#include <optional>
#include <vector>

#include "mfd/core/graph/walks.hpp"

namespace mfd {

/// The Y-to-V reduction (Kloster et al. 2018; for intervals and subpaths, Grigorjew et al. 2023).
///
/// Every path through a node with one in-edge uses that edge, and the node's out-edges already
/// fix what it carries, so the edge can be contracted; likewise a node's one out-edge. Paths of the
/// two graphs match one to one. Edges that no path can use are dropped.
///
/// All this holds for walks, which take such an edge each time that they pass. A self-loop is never
/// a node's only way in or out, since no walk could then use the node. With cycles, the nodes must
/// be sorted_by_components().
class Reduction {
 public:
  /// The problem must be feasible and outlive the reduction.
  /// Without `contract`, only the unusable edges go.
  explicit Reduction(const Problem& problem, bool contract = true);

  const Problem& reduced() const { return reduced_; }

  /// Each reduced edge is an original edge that was not contracted.
  EdgeId original_edge(EdgeId reduced_edge) const { return original_edge_[reduced_edge]; }
  /// For each original edge; `none` if it was contracted or dropped.
  const std::vector<EdgeId>& reduced_edges() const { return reduced_edge_; }

  /// The node that this original one was merged into. Some path must be able to pass it.
  NodeId reduced_node(NodeId node) const {
    return nodes_[node == original_.sink() ? node : nodes_[node].root].reduced;
  }
  /// The edge that leads into this original node, if the node was merged backward along it.
  EdgeId entry(NodeId node) const { return nodes_[node].entry; }
  /// The edge that leads on from this original node, if the node was merged forward along it.
  EdgeId exit(NodeId node) const { return nodes_[node].exit; }

  /// The original edges that a reduced route stands for.
  Route expand(const Route& reduced_route) const;
  /// Expands all paths in place. Throws Abandoned if they would be too large to hold.
  void expand(Decomposition& paths) const;
  CountedWalk expand(const CountedWalk& walk) const;
  /// What a reduced route must contain for its expansion to contain each subpath. Nothing if they
  /// would grow too large, which they never do without contraction.
  std::optional<std::vector<Subpath>> carry(const std::vector<Subpath>& subpaths) const;
  /// The reduced form of paths in the original graph.
  Decomposition project(const Decomposition& paths) const;

 private:
  /// The live edges on one side of a node, or of all the nodes merged into it.
  struct Side {
    std::uint32_t degree = 0;
    EdgeId ids_xor = 0;  ///< the edge itself when there is just one

    void add(EdgeId id) {
      ++degree;
      ids_xor ^= id;
    }
  };
  struct Node {
    Side in;
    Side out;
    EdgeId entry = none;
    EdgeId exit = none;
    NodeId root = 0;  ///< where following `entry` ends
    NodeId reduced = 0;
    std::uint32_t edges_before = 0;
    std::uint32_t edges_after = 0;
  };

  bool can_contract(const Side& side) const {
    return side.degree == 1 && (contractible_.empty() || contractible_[side.ids_xor] != 0);
  }
  void reduce(bool contract);
  void merge_backward(Node& node);
  void merge_forward(Node& node);
  void contract_exact();
  void contract_intervals(std::vector<Edge>& edges);
  void follow_exits();
  void build_graph(const std::vector<Edge>& edges);

  std::size_t expanded_length(const Route& reduced_route) const;

  const FlowGraph& original_;
  const Flags& contractible_;
  std::vector<Node> nodes_;
  std::vector<EdgeId> original_edge_;
  std::vector<EdgeId> reduced_edge_;
  Problem reduced_;
};

}  // namespace mfd
