#include "mfd/exact/heuristic/walk_order.hpp"

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/heuristic/bridged_flow.hpp"

namespace mfd {
namespace {

/// Orders one walk at a time.
class Orderer {
 public:
  explicit Orderer(const Problem& problem) : graph_(problem.graph), flow_{graph_.edges(), {}} {
    for (Edge& edge : flow_.edges) edge.low = edge.high = 0;
    const auto has_gap = [&](const EdgeSet& step, const EdgeSet& next) {
      return graph_.edge(step.front()).head != graph_.edge(next.front()).tail;
    };
    for (const Subpath& subpath : problem.subpaths) {
      if (std::ranges::adjacent_find(subpath, has_gap) == subpath.end())
        waiting_.push_back(&subpath);
    }
  }

  Route order(const CountedWalk& walk) {
    count_in(walk, 1);
    const auto is_used = [&](const EdgeSet& step) {
      return std::ranges::any_of(step, [&](EdgeId id) { return flow_.edges[id].high > 0; });
    };
    std::vector<const Subpath*> contained;
    for (std::size_t at = 0; at < waiting_.size() && --work_left_ > 0; ++at) {
      if (std::ranges::all_of(*waiting_[at], is_used)) contained.push_back(waiting_[at]);
    }
    // Keep all these subpaths in one piece, or else add as many as will go, one at a time.
    std::optional<Route> route = order_with(walk, contained);
    if (!route) {
      std::vector<const Subpath*> kept;
      route = order_with(walk, kept);
      for (std::size_t at = 0; at < contained.size() && work_left_ > 0; ++at) {
        kept.push_back(contained[at]);
        work_left_ -= std::ssize(*route) + 20 * std::ssize(kept);
        std::optional<Route> better = order_with(walk, kept);
        better ? void(route = std::move(better)) : kept.pop_back();
      }
      contained = std::move(kept);
    }
    if (!contained.empty())
      std::erase_if(waiting_, [&](const Subpath* subpath) {
        return std::ranges::binary_search(contained, subpath);
      });
    count_in(walk, 0);
    return std::move(route).value();
  }

 private:
  void count_in(const CountedWalk& walk, Flow factor) {
    for (const Use& use : walk.uses)
      flow_.edges[use.edge].low = flow_.edges[use.edge].high = factor * use.count;
  }

  /// An order in which each of these subpaths is in one piece, if bridging them leaves one.
  std::optional<Route> order_with(const CountedWalk& walk,
                                  const std::vector<const Subpath*>& whole) {
    count_in(walk, 1);
    flow_.edges.resize(graph_.edge_count());
    flow_.bridges.clear();
    std::vector<Subpath> subpaths;
    subpaths.reserve(whole.size());
    for (const Subpath* subpath : whole) subpaths.push_back(*subpath);
    for (const Subpath& chain : chain_subpaths(graph_, subpaths)) {
      if (flow_.set_aside(chain)) return {};
    }
    std::vector<Use> uses;
    for (const Use& use : walk.uses) uses.push_back({use.edge, flow_.edges[use.edge].high});
    for (EdgeId id = graph_.edge_count(); id < flow_.edges.size(); ++id) uses.push_back({id, 1});
    std::optional<Route> route = order_edges(flow_.edges, std::move(uses));
    if (route && !whole.empty()) route = flow_.cross_bridges(*route);
    return route;
  }

  const FlowGraph& graph_;
  /// Each edge's flow is its count in the walk at hand.
  BridgedFlow flow_;
  /// The subpaths that are not yet in one piece, in the problem's order.
  std::vector<const Subpath*> waiting_;
  std::int64_t work_left_ = 20'000'000;
};

}  // namespace

Decomposition put_in_order(const Problem& problem, const CountedWalks& walks,
                           const Budget& budget) {
  FlowSum length = 0;
  for (const CountedWalk& walk : walks) {
    for (const Use& use : walk.uses) length += use.count;
  }
  check_path_edges(static_cast<std::size_t>(std::min<FlowSum>(length, max_flow)));
  // This rate covers ordering, verifying and writing. Only repeated passes count, since the first
  // pass of each edge has been held all along.
  constexpr double passes_per_second = 2e7;
  FlowSum repeats = length;
  for (const CountedWalk& walk : walks) repeats -= walk.uses.size();
  if (!budget.has_time_for(static_cast<double>(repeats) / passes_per_second))
    throw Abandoned("the walks that were found have " + decimal_text(length) +
                    " edges, too many to write within the time limit; raise --time-limit, or use a "
                    "coarser unit");
  Orderer orderer(problem);
  Decomposition paths;
  for (const CountedWalk& walk : walks) paths.push_back({walk.weight, orderer.order(walk)});
  return paths;
}

}  // namespace mfd
