#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// The most edges that all paths of one graph may hold together: a gigabyte of them.
inline constexpr std::size_t max_path_edges = 250'000'000;

/// Throws Abandoned past max_path_edges.
void check_path_edges(std::size_t count);

/// Joins paths that share a route, which keeps every sum and every subpath.
void merge_equal_routes(Decomposition& paths);

/// What the paths put on each edge.
std::vector<FlowSum> sums_on_edges(const Decomposition& paths, std::size_t edge_count);

/// Heaviest first; ties by route, so that the order does not depend on how paths were found.
void sort_heaviest_first(Decomposition& paths);

/// Drops the subpaths whose edges some path has, in any order. Throws Abandoned if time runs out.
void drop_contained(std::vector<const Subpath*>& unmet, const Decomposition& paths,
                    std::size_t edge_count, Budget& budget);

/// The problem's subpaths that no path contains. Throws Abandoned if time runs out.
std::vector<const Subpath*> unmet_subpaths(const Problem& problem, const Decomposition& paths,
                                           Budget& budget);

/// The edges of all source-to-sink routes that contain the subpath.
/// A source-to-sink route contains the subpath exactly when it keeps to these edges.
Flags edges_allowed_by(const FlowGraph& graph, const Subpath& subpath);

/// The subpath that consists of this route.
Subpath as_subpath(const Route& route);

/// Whether the paths are a decomposition, checked in integers.
bool decomposes(const Problem& problem, const Decomposition& paths);

}  // namespace mfd
