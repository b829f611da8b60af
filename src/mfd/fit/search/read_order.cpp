#include "mfd/fit/search/read_order.hpp"

#include <map>

#include "mfd/exact/heuristic/walk_order.hpp"
#include "mfd/fit/problem/reads.hpp"
#include "mfd/fit/search/tuning.hpp"

namespace mfd {
namespace {

/// One walk's edges.
class WalkEdges {
 public:
  WalkEdges(const FlowGraph& graph, const CountedWalk& walk)
      : graph_(graph),
        is_used_(graph.edge_count()),
        ways_in_(graph.node_count()),
        ways_out_(graph.node_count()) {
    for (const Use& use : walk.uses) {
      is_used_[use.edge] = 1;
      ++ways_in_[graph.edge(use.edge).head];
      ++ways_out_[graph.edge(use.edge).tail];
    }
  }

  /// What the read says of the order: its stretch from where the walk first joins itself to where
  /// it last parts. A gap is filled in the shortest way. Empty if it says nothing.
  Route choices_of(const Route& read) const {
    if (!std::ranges::all_of(read, [&](EdgeId id) { return is_used_[id] != 0; })) return {};
    Route route;
    for (const EdgeId id : read) {
      if (!route.empty() && !lead_to(graph_.edge(id).tail, route)) break;
      route.push_back(id);
    }
    while (!route.empty() && ways_out_[graph_.edge(route.back()).tail] < 2) route.pop_back();
    const auto joins = [&](EdgeId id) { return ways_in_[graph_.edge(id).head] > 1; };
    route.erase(route.begin(), std::ranges::find_if(route, joins));
    return route.size() > 1 ? route : Route();
  }

 private:
  bool lead_to(NodeId goal, Route& route) const {
    // Each is an edge, and the entry that it goes on from.
    std::vector<std::pair<EdgeId, std::size_t>> reached{{route.back(), 0}};
    for (std::size_t at = 0; at < std::min(reached.size(), tuning::most_edges_in_gap); ++at) {
      const NodeId node = graph_.edge(reached[at].first).head;
      if (node == goal) {
        const auto before = std::ssize(route);
        for (; at != 0; at = reached[at].second) route.push_back(reached[at].first);
        std::reverse(route.begin() + before, route.end());
        return true;
      }
      for (const EdgeId id : graph_.out(node)) {
        if (is_used_[id] != 0) reached.emplace_back(id, at);
      }
    }
    return false;
  }

  const FlowGraph& graph_;
  Flags is_used_;
  std::vector<std::uint32_t> ways_in_;
  std::vector<std::uint32_t> ways_out_;
};

}  // namespace

Decomposition order_by_reads(const Instance& instance, const CountedWalks& walks,
                             const Budget& budget) {
  if (!instance.has_cycles() || instance.input.reads.empty() || budget.expired())
    return put_in_order(instance.problem, walks, budget);
  const std::vector<ReadRoutes> reads = resolve_reads(instance);
  Decomposition paths;
  for (const CountedWalk& walk : walks) {
    const WalkEdges edges(instance.problem.graph, walk);
    std::map<Route, double> counts;
    for (const ReadRoutes& read : reads) {
      // The second half are the mirror images, which are listed backward.
      const std::size_t forward = read.placements.size() / (instance.has_both_strands() ? 2 : 1);
      for (std::size_t at = 0; at < read.placements.size(); ++at) {
        const Route& route = read.placements[at];
        counts[edges.choices_of(at < forward ? route : Route(route.rbegin(), route.rend()))] +=
            read.count;
      }
    }
    counts.erase(Route());
    std::vector<std::pair<Route, double>> choices(counts.begin(), counts.end());
    std::ranges::stable_sort(choices, std::greater<>(), &std::pair<Route, double>::second);
    Problem guided = instance.problem;
    for (const auto& [route, count] : choices) {
      Subpath& steps = guided.subpaths.emplace_back();
      for (const EdgeId id : route) steps.push_back({id});
    }
    paths.push_back(std::move(put_in_order(guided, {walk}, budget).front()));
  }
  return paths;
}

}  // namespace mfd
