#pragma once

// Exhaustive answers for small graphs. Nothing here includes or shares code with the library.

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

namespace oracle {

struct Edge {
  int tail;
  int head;
  std::int64_t low;
  std::int64_t high;
};

struct Graph {
  std::vector<Edge> edges;
  /// Lists of nodes.
  std::vector<std::vector<int>> subpaths;
  /// Empty where any weight will do.
  std::vector<std::int64_t> weights;
  bool intervals = false;
};

/// A list of edge indices.
using Route = std::vector<std::uint32_t>;

/// All source-to-sink routes that can carry flow.
std::vector<Route> all_routes(const Graph& graph);

bool contains(const Route& route, const Route& part);

/// The fewest paths; nothing if there is no decomposition.
std::optional<std::size_t> minimum(const Graph& graph);

/// Each path as its weight and its nodes.
using Paths = std::multiset<std::pair<std::int64_t, std::vector<int>>>;

/// All decompositions into the fewest paths, of which there are `count`.
std::set<Paths> all_minima(const Graph& graph, std::size_t count);

/// Whether no decomposition can do without the route.
bool is_safe(const Graph& graph, const Route& route);

/// Every part of every source-to-sink route, once.
std::vector<Route> all_parts(const Graph& graph);

/// The greatest total weight of items of which no route contains two.
std::int64_t heaviest_independent(const Graph& graph, const std::vector<Route>& items,
                                  const std::vector<std::int64_t>& weights);

}  // namespace oracle
