#pragma once

// Minimum flow decomposition: the fewest weighted source-to-sink paths that add up to a flow on a
// directed graph. This header is the library's whole public interface.
//
//   find_package(mfd REQUIRED)
//   target_link_libraries(assembler PRIVATE mfd::mfd)

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace mfd::api {

/// Nodes are any numbers. A node without in-edges is a source, one without out-edges a sink.
using Node = std::uint64_t;

/// Flows run from 0 to this. As the high end of an interval it sets no limit at all, unless
/// Graph::most_flow_is_a_limit is set.
inline constexpr std::int64_t most_flow = 1'000'000'000'000'000;
/// A high end that never sets a limit.
inline constexpr std::int64_t unlimited = INT64_MAX;

/// What an interval's high end is stored as. Two equal ends would read as an exact flow.
constexpr std::int64_t high_end(std::int64_t least, std::int64_t most) {
  return least == most_flow && most == most_flow ? unlimited : most;
}

/// An edge with an exact flow, with an interval, or without a measurement.
struct Edge {
  Edge(Node tail, Node head) : Edge(tail, head, 0, most_flow) {}
  Edge(Node tail, Node head, std::int64_t flow) : from(tail), to(head), low(flow), high(flow) {}
  Edge(Node tail, Node head, std::int64_t least, std::int64_t most)
      : from(tail), to(head), low(least), high(high_end(least, most)) {}

  Node from;
  Node to;
  std::int64_t low;
  std::int64_t high;
};

/// What the paths through a node must weigh together.
struct NodeWeight {
  NodeWeight(Node weighted, std::int64_t weight) : node(weighted), low(weight), high(weight) {}
  NodeWeight(Node weighted, std::int64_t least, std::int64_t most)
      : node(weighted), low(least), high(high_end(least, most)) {}

  Node node;
  std::int64_t low;
  std::int64_t high;
};

/// Reads that cover the same nodes, in order. Two nodes that no edge joins have a gap between them.
struct Reads {
  std::int64_t count;
  std::vector<Node> nodes;
  /// For a pair, the nodes of the mate that lies further along the graph.
  std::vector<Node> mate = {};
};

struct Graph {
  /// For decompose(), the flow must be conserved if all are exact.
  std::vector<Edge> edges;
  /// Each of these lists of nodes must lie in some path.
  std::vector<std::vector<Node>> subpaths;
  /// If not empty, the only weights that paths may have. Cannot be combined with subpaths or
  /// cycles.
  std::vector<std::int64_t> weights;
  std::vector<NodeWeight> node_weights = {};
  /// Paths may also start, or end, at these nodes.
  std::vector<Node> starts = {};
  std::vector<Node> ends = {};
  /// Without this, a cycle makes the graph invalid. With it, paths are walks, which add their
  /// weight each time that they pass. A walk contains a subpath if it uses all of its edges.
  bool cycles = false;
  /// Evidence for the likelihood of fit(). Unlike a subpath, a stray read need not be in any path.
  std::vector<Reads> reads = {};
  /// For the reasons in a result: node i is called names[i], if there are so many.
  std::vector<std::string> names = {};
  /// All weights, here and in the result, count units of this decimal place, from 0 to 18.
  int decimals = 0;
  /// An interval from less up to most_flow is then kept to like any other. Give an edge without a
  /// measurement the interval from 0 to `unlimited`.
  bool most_flow_is_a_limit = false;
};

/// Is asked about every millisecond while a graph is hard, and maybe from several threads at once.
/// Once it returns true, the call ends as if time had run out. It must not throw.
using Cancel = std::function<bool()>;

struct Options {
  double time_limit_seconds = 60;
  /// For a hard graph. The result does not depend on it unless the time limit is reached.
  int threads = 1;
  /// If set, decompose() stops at the first decomposition with at most so many paths, or once
  /// lower_bound is more. The result has the fewest paths that it found, in either case.
  std::optional<std::size_t> enough_paths = {};
  Cancel cancel = {};
};

enum class Status {
  optimal,     ///< the number of paths equals a proven lower bound
  feasible,    ///< the minimum lies between lower_bound and the number of paths
  infeasible,  ///< proven to have no decomposition
  unsolved,    ///< no decomposition was found in time
  invalid,     ///< the graph is at fault
};

struct Path {
  std::int64_t weight;
  std::vector<Node> nodes;
  /// Indices into Graph::edges, which tell parallel edges apart.
  std::vector<std::size_t> edges;
};

struct Result {
  Status status = Status::unsolved;
  /// Verified in integers, heaviest first.
  std::vector<Path> paths;
  std::size_t lower_bound = 0;
  /// Why the graph is invalid or infeasible, or why work stopped short of the time limit.
  std::string reason;
};

/// May be called from many threads at once. Throws only std::bad_alloc.
Result decompose(const Graph& graph, const Options& options = {});

/// What a safe path must lie in some path of.
enum class Safety { every_decomposition, every_minimum };

struct SafePaths {
  /// Of the decomposition that they were found in. There are none unless it is optimal or feasible.
  Status status = Status::unsolved;
  std::vector<std::vector<Node>> paths;
  /// Whether they are all the maximal ones; see mfd-safe(1). They are safe even if not.
  bool is_complete = false;
  /// For every_minimum, once it is proved: whether there is only one.
  std::optional<bool> is_unique;
  std::string reason;
};

/// The runs of nodes that can be trusted, as mfd-safe gives them. It is called like decompose().
SafePaths safe_paths(const Graph& graph, Safety safety = Safety::every_decomposition,
                     const Options& options = {});

/// What a fit minimises. The manual page mfd-fit(1) defines these, and the options below.
enum class Model { likelihood, absolute, path_error, discordant, cover, discordant_nodes };

struct FitOptions {
  double time_limit_seconds = 60;
  Model model = Model::likelihood;
  std::optional<std::size_t> most_paths;
  std::size_t effort = 1;
  /// For the likelihood. What is not given is estimated.
  std::optional<double> dispersion;
  std::optional<double> spread;
  std::optional<double> penalty;
  /// For both discordant models.
  double tolerance = 0.1;
  Cancel cancel = {};
};

enum class FitStatus {
  optimal,     ///< the error equals a proven lower bound
  fitted,      ///< the least error lies between error_bound and error
  infeasible,  ///< proven to have no paths that keep to the model's rules
  unsolved,    ///< none were found in time
  invalid,     ///< the graph, or an option, is at fault
};

struct FitResult {
  FitStatus status = FitStatus::unsolved;
  /// Verified, heaviest first.
  std::vector<Path> paths;
  /// For path_error, one for each path.
  std::vector<std::int64_t> slacks;
  double error = 0;
  double error_bound = 0;
  /// The noise that the likelihood took the weights to have.
  double dispersion = 0;
  double spread = 0;
  std::string reason;
  /// How many of the graph's reads lie in none of the paths.
  double unexplained_reads = 0;
};

/// The paths that best explain weights which are measurements, and need not be conserved. For
/// decimals, see Graph::decimals. It uses one thread, and is otherwise called like
/// decompose().
FitResult fit(const Graph& graph, const FitOptions& options = {});

}  // namespace mfd::api
