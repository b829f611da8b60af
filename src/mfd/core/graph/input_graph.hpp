#pragma once

#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "mfd/core/graph/flow_graph.hpp"
#include "mfd/core/graph/library.hpp"
#include "mfd/core/graph/name_table.hpp"
#include "mfd/core/graph/node_facts.hpp"

namespace mfd {

using NodeList = std::vector<NodeId>;

/// What an entry of InputGraph::edges stands for.
enum class Role : std::uint8_t { edge, node, start, end };

/// Reads that cover the same nodes. Unlike a subpath they are evidence, and no rule.
struct ReadClass {
  /// Stands between two nodes for what was not read, as between the mates of a pair.
  static constexpr NodeId gap = none;

  Flow count;
  /// The first and the last are no gap. Two nodes that no edge joins have a gap between them too.
  NodeList nodes;
  /// If the graph has samples, the count of each.
  std::vector<Flow> by_sample = {};
};

/// One of the samples whose reads a graph holds.
struct Sample {
  std::string_view name;
  Library library;
};

/// A path that is known from elsewhere, such as an annotated transcript. It too is evidence, and no
/// rule.
struct KnownPath {
  std::string_view name;
  /// The id and the name of its gene. Either may be empty.
  std::string_view gene = {};
  std::string_view gene_name = {};
  NodeList nodes = {};
};

/// A graph as the user gave it: named nodes in any order, with any number of sources and sinks.
struct InputGraph {
  std::vector<std::string_view> names;
  /// The user's edges. After them comes an entry for each node with a weight, then for each extra
  /// start, then for each extra end. These have their node as tail and head. Solvers take them for
  /// edges, so they stand in routes too.
  std::vector<Edge> edges;
  /// The roles of those last entries, and the facts of each node among them.
  std::vector<Role> extras;
  std::vector<NodeFacts> node_facts;
  std::vector<NodeList> subpaths;
  std::vector<ReadClass> reads;
  std::vector<KnownPath> known;
  std::vector<Sample> samples;
  /// The only weights that paths may have, ascending. Empty where any weight will do.
  std::vector<Flow> weights;
  /// Flows count units of this decimal place.
  int decimals = 0;
  /// Edges were given as intervals, so they need not be conserved.
  bool intervals = false;
  bool allows_cycles = false;
  /// A subpath then has a gap between any two weighted nodes, even where an edge joins them.
  bool subpaths_ask_only_nodes = false;

  NodeId node_count() const { return static_cast<NodeId>(names.size()); }
  /// The number of the user's edges.
  EdgeId edge_count() const { return static_cast<EdgeId>(edges.size() - extras.size()); }
  /// With the weighted nodes.
  std::size_t measurable_count() const { return edge_count() + node_facts.size(); }
  std::span<const Edge> given_edges() const { return {edges.data(), edge_count()}; }
  Role role(EdgeId id) const { return id < edge_count() ? Role::edge : extras[id - edge_count()]; }

  /// The nodes and the user's edges.
  Digraph digraph() const { return {node_count(), {given_edges().begin(), given_edges().end()}}; }
  /// Finds the nodes by their names.
  NameTable name_table() const;

  /// Whether some edge or node has neither one weight nor none at all.
  bool has_ranges() const;

  FlowSum read_count() const;
  /// Reads were counted, and it has none: that is evidence against any path.
  bool is_without_support() const { return !reads.empty() && read_count() == 0; }

  /// Adds those of the nodes that are no source, or no sink, already. Each counts once.
  void add_extra_ends(const NodeList& starts, const NodeList& ends);

  NodeList nodes_of(const Route& route) const;
  std::vector<NodeList> nodes_of(const std::vector<Route>& routes) const;
  std::vector<NodeList> nodes_of(const Decomposition& paths) const;
  /// Appends the flow, or the two ends with `between` between them if the graph has intervals.
  /// Without intervals, an edge that was not measured has `*`.
  void append_flow(std::string& text, const Edge& edge, std::string_view between = " ") const;

  // For messages. Long names and lists are cut short.
  std::string describe_node(NodeId node) const;
  std::string describe_nodes(const NodeList& nodes) const;
  std::string describe_edge(EdgeId id) const;
  std::string describe_wrong(NodeId node, const NodeTag& tag) const;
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

inline std::string too_many_edges() {
  return "the graph passes the limit of " + std::to_string(max_edges) + " edges; split it";
}

/// The text, or about `length` bytes of it and dots. It is not cut inside a UTF-8 character.
std::string excerpt(std::string_view text, std::size_t length = 80);

/// The excerpt in double quotes.
std::string quoted_excerpt(std::string_view text);

/// Finds a node's entries among a graph's extras.
class ExtraFinder {
 public:
  explicit ExtraFinder(const InputGraph& graph);

  /// `none` if the node has no such entry.
  EdgeId find(Role role, NodeId node) const {
    return entries_.empty() ? none : entries_[node][static_cast<std::size_t>(role) - 1];
  }

  /// The route that starts at this node and takes these edges of the user's, with its extras.
  Route complete(NodeId first, Route edges) const;

 private:
  const InputGraph& graph_;
  std::vector<std::array<EdgeId, 3>> entries_;
};

/// Finds the edges between two nodes.
class EdgeFinder {
 public:
  explicit EdgeFinder(std::span<const Edge> edges);
  std::span<const EdgeId> between(NodeId tail, NodeId head) const;

 private:
  std::vector<std::uint64_t> keys_;
  std::vector<EdgeId> ids_;
};

bool has_parallel_edges(std::span<const Edge> edges);

}  // namespace mfd
