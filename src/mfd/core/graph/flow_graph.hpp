#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "mfd/core/graph/mirrors.hpp"
#include "mfd/core/graph/types.hpp"

namespace mfd {

/// A directed multigraph with the edges at each node, in one block of memory.
class Digraph {
 public:
  Digraph() = default;
  Digraph(NodeId node_count, std::vector<Edge> edges);

  NodeId node_count() const { return node_count_; }
  EdgeId edge_count() const { return static_cast<EdgeId>(edges_.size()); }
  const std::vector<Edge>& edges() const { return edges_; }
  const Edge& edge(EdgeId id) const { return edges_[id]; }
  /// Whether every edge leads to a higher node. Nodes are numbered so wherever that is possible.
  bool is_acyclic() const { return is_acyclic_; }

  std::span<const EdgeId> in(NodeId node) const { return lists(2 * node, 1); }
  std::span<const EdgeId> out(NodeId node) const { return lists(2 * node + 1, 1); }
  std::span<const EdgeId> incident(NodeId node) const { return lists(2 * node, 2); }

 private:
  std::span<const EdgeId> lists(std::uint32_t first, std::uint32_t count) const {
    return {index_.data() + index_[first], index_.data() + index_[first + count]};
  }

  NodeId node_count_ = 0;
  bool is_acyclic_ = true;
  std::vector<Edge> edges_;
  /// Where each node's in-list and out-list start, and then the lists themselves.
  std::vector<std::uint32_t> index_;
};

/// Node 0 is the one source, and the last node the one sink. Whatever takes one assumes that it is
/// acyclic, unless it says otherwise.
class FlowGraph : public Digraph {
 public:
  using Digraph::Digraph;

  static constexpr NodeId source = 0;
  NodeId sink() const { return node_count() - 1; }

  bool is_exact() const;
  Flow largest_flow() const;
};

/// A flag for each edge or node. Bytes, since std::vector<bool> is slow in inner loops.
using Flags = std::vector<std::uint8_t>;

/// What is to be decomposed.
struct Problem {
  FlowGraph graph;
  std::vector<Subpath> subpaths;
  /// In the problem as given, some subpath names nodes that no edge joins.
  bool has_gaps = false;
  /// In the problem as given, what cap_unlimited_edges() returned.
  Flow cap = 0;
  /// Of the edges, and of the nodes as the input numbers them. No exact solver takes any.
  Mirrors mirrors = {};
  Mirrors node_mirrors = {};
  /// The edges that its reduction may contract. Empty where any may be.
  Flags contractible = {};

  /// Whether an unlimited edge may need more than its high end, so that nothing can be proved.
  bool is_cap_too_low() const { return cap == flow_ceiling; }
  bool is_plain() const { return subpaths.empty() && graph.is_exact(); }
  /// False if every low end is 0 and there is no subpath, so that no paths at all will do.
  bool needs_a_path() const;
};

/// The first node whose edges are all exact, and do not balance; or `none`. There may be cycles.
NodeId find_unbalanced_node(const FlowGraph& graph);

/// Clears the flag of every edge that lies on no source-to-sink route of flagged edges.
void keep_through_routes(const FlowGraph& graph, Flags& edges);

/// Searches breadth first along the edges that may carry flow, or against them. Gives each node the
/// edge by which it was reached: `none` for the start, and for nodes that were not reached.
std::vector<EdgeId> search_tree(const Digraph& graph, NodeId start, bool forward);

/// For each node, how many edges that must be used cross the gap after it in the topological order.
std::vector<std::int64_t> edges_over_gaps(const FlowGraph& graph);

/// The edges that lie on a source-to-sink route whose every edge may carry flow. The graph may
/// have cycles.
Flags live_edges(const FlowGraph& graph);

}  // namespace mfd
