#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "mfd/graph/flow_graph.hpp"

namespace mfd {

using NodeList = std::vector<NodeId>;

/// A graph as the user gave it: named nodes in any order, with any number of sources and sinks.
struct InputGraph {
  std::vector<std::string_view> names;
  std::vector<Edge> edges;
  std::vector<NodeList> subpaths;
  /// The only weights that paths may have, ascending. Empty where any weight will do.
  std::vector<Flow> weights;
  /// Flows count units of this decimal place.
  int decimals = 0;
  /// Edges were given as intervals, so they need not be conserved.
  bool intervals = false;

  NodeId node_count() const { return static_cast<NodeId>(names.size()); }
  NodeList nodes_of(const Route& route) const;
  std::vector<NodeList> nodes_of(const std::vector<Route>& routes) const;
  /// Appends the flow, or the two ends with `between` between them if the graph has intervals.
  void append_flow(std::string& text, const Edge& edge, std::string_view between = " ") const;

  // For messages. Long names and lists are cut short.
  std::string describe_node(NodeId node) const;
  std::string describe_nodes(const NodeList& nodes) const;
  std::string describe_edge(EdgeId id) const;
};

/// The input is at fault. The edge or the subpath, if not `none`, says where.
class InvalidGraph : public std::runtime_error {
 public:
  explicit InvalidGraph(const std::string& cause, EdgeId at_edge = none,
                        std::uint32_t at_subpath = none)
      : std::runtime_error(cause), edge(at_edge), subpath(at_subpath) {}

  EdgeId edge;
  std::uint32_t subpath;
};

/// The text, or about `length` bytes of it and dots. It is not cut inside a UTF-8 character.
std::string excerpt(std::string_view text, std::size_t length = 80);

/// The same in quotes.
std::string quoted_excerpt(std::string_view text);

/// Finds the edges between two nodes.
class EdgeFinder {
 public:
  explicit EdgeFinder(const std::vector<Edge>& edges);
  std::span<const EdgeId> between(NodeId tail, NodeId head) const;
  bool has_parallel_edges() const;

 private:
  std::vector<std::uint64_t> keys_;
  std::vector<EdgeId> ids_;
};

}  // namespace mfd
