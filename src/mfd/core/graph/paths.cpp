#include "mfd/core/graph/paths.hpp"

#include <algorithm>
#include <string>

namespace mfd {

void check_path_edges(std::size_t count) {
  if (count <= max_path_edges) return;
  throw Abandoned(
      "the paths pass the limit of " + std::to_string(max_path_edges) +
      " edges in all; split the graph, or use a coarser unit if walks go round cycles that often");
}

void merge_equal_routes(Decomposition& paths) {
  std::ranges::sort(paths, {}, &WeightedPath::route);
  Decomposition merged;
  for (WeightedPath& path : paths) {
    if (!merged.empty() && merged.back().route == path.route) {
      merged.back().weight += path.weight;
    } else {
      merged.push_back(std::move(path));
    }
  }
  paths = std::move(merged);
}

std::vector<FlowSum> sums_on_edges(const Decomposition& paths, std::size_t edge_count) {
  std::vector<FlowSum> sums(edge_count);
  for (const WeightedPath& path : paths) {
    for (const EdgeId id : path.route) sums[id] += path.weight;
  }
  return sums;
}

void sort_heaviest_first(Decomposition& paths) {
  std::ranges::sort(paths, [](const WeightedPath& a, const WeightedPath& b) {
    return a.weight != b.weight ? a.weight > b.weight : a.route < b.route;
  });
}

// The paths are taken 64 at a time, so that a word holds those that use an edge.
void drop_contained(std::vector<const Subpath*>& unmet, const Decomposition& paths,
                    std::size_t edge_count, Budget& budget) {
  std::vector<std::uint64_t> users;
  for (std::size_t first = 0; first < paths.size() && !unmet.empty(); first += 64) {
    users.assign(edge_count, 0);
    for (std::size_t index = first; index < std::min(first + 64, paths.size()); ++index) {
      for (const EdgeId id : paths[index].route) users[id] |= std::uint64_t{1} << (index - first);
    }
    Ticks ticks = users.size() / 8;
    std::erase_if(unmet, [&](const Subpath* subpath) {
      std::uint64_t containing = ~std::uint64_t{0};
      for (auto set = subpath->begin(); set != subpath->end() && containing != 0; ++set) {
        std::uint64_t meeting = 0;
        for (const EdgeId id : *set) meeting |= users[id];
        containing &= meeting;
        ticks += 8 + set->size();
      }
      return containing != 0;
    });
    budget.spend(ticks);
    budget.abandon_if_overdue();
  }
}

std::vector<const Subpath*> unmet_subpaths(const Problem& problem, const Decomposition& paths,
                                           Budget& budget) {
  std::vector<const Subpath*> unmet;
  for (const Subpath& subpath : problem.subpaths) unmet.push_back(&subpath);
  drop_contained(unmet, paths, problem.graph.edge_count(), budget);
  return unmet;
}

// No route uses two edges of a set, so no node lies both before and after the set. A route starts
// before it and ends after it, so if it only uses edges before, in or after the set, it uses the
// set.
Flags edges_allowed_by(const FlowGraph& graph, const Subpath& subpath) {
  Flags allowed(graph.edge_count(), 1);
  Flags in_set;
  Flags before;
  Flags after;
  for (const EdgeSet& set : subpath) {
    in_set.assign(graph.edge_count(), 0);
    before.assign(graph.node_count(), 0);
    after.assign(graph.node_count(), 0);
    for (const EdgeId id : set)
      in_set[id] = before[graph.edge(id).tail] = after[graph.edge(id).head] = 1;
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      for (const EdgeId id : graph.in(node)) after[node] |= after[graph.edge(id).tail];
    }
    for (NodeId node = graph.node_count(); node-- > 0;) {
      for (const EdgeId id : graph.out(node)) before[node] |= before[graph.edge(id).head];
    }
    for (EdgeId id = 0; id < graph.edge_count(); ++id) {
      allowed[id] &= in_set[id] | before[graph.edge(id).head] | after[graph.edge(id).tail];
    }
  }
  keep_through_routes(graph, allowed);
  return allowed;
}

Subpath as_subpath(const Route& route) {
  Subpath subpath;
  for (const EdgeId id : route) subpath.push_back({id});
  return subpath;
}

bool decomposes(const Problem& problem, const Decomposition& paths) {
  const FlowGraph& graph = problem.graph;
  std::vector<FlowSum> carried(graph.edge_count());
  for (const WeightedPath& path : paths) {
    NodeId at = FlowGraph::source;
    for (const EdgeId id : path.route) {
      if (id >= graph.edge_count() || graph.edge(id).tail != at) return false;
      at = graph.edge(id).head;
      carried[id] += path.weight;
    }
    if (path.weight < 1 || at != graph.sink()) return false;
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (carried[id] < graph.edge(id).low || carried[id] > graph.edge(id).high) return false;
  }
  Budget unlimited;
  return unmet_subpaths(problem, paths, unlimited).empty();
}

}  // namespace mfd
