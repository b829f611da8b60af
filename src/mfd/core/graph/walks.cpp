#include "mfd/core/graph/walks.hpp"

namespace mfd {

void CountedWalk::tidy() {
  if (!std::ranges::is_sorted(uses, {}, &Use::edge)) std::ranges::sort(uses, {}, &Use::edge);
  std::size_t kept = 0;
  for (const Use& use : uses) {
    if (kept > 0 && uses[kept - 1].edge == use.edge) {
      uses[kept - 1].count += use.count;
    } else if (use.edge != none) {
      uses[kept++] = use;
    }
  }
  uses.resize(kept);
}

CountedWalk CountedWalk::renamed(const std::vector<EdgeId>& new_id) const {
  CountedWalk walk{weight, {}};
  for (const Use& use : uses) {
    if (new_id[use.edge] != none) walk.uses.push_back({new_id[use.edge], use.count});
  }
  walk.tidy();
  return walk;
}

CountedWalks counted(const Decomposition& paths) {
  CountedWalks walks;
  for (const WeightedPath& path : paths) {
    CountedWalk& walk = walks.emplace_back(CountedWalk{path.weight, {}});
    // A long walk has few edges, so it is tidied on the way.
    std::size_t tidy_at = 1 << 12;
    for (const EdgeId id : path.route) {
      walk.uses.push_back({id, 1});
      if (walk.uses.size() < tidy_at) continue;
      walk.tidy();
      tidy_at = std::max(tidy_at, 2 * walk.uses.size());
    }
    walk.tidy();
  }
  return walks;
}

Decomposition as_paths(const FlowGraph& graph, const CountedWalks& walks) {
  Decomposition paths = edges_of(walks);
  for (WeightedPath& path : paths)
    std::ranges::sort(path.route, {}, [&](EdgeId id) { return graph.edge(id).tail; });
  return paths;
}

Decomposition edges_of(const CountedWalks& walks) {
  Decomposition paths;
  for (const CountedWalk& walk : walks) {
    paths.push_back({walk.weight, {}});
    for (const Use& use : walk.uses) paths.back().route.push_back(use.edge);
  }
  return paths;
}

// Hierholzer's method: go on until stuck, and on the way back splice in what was passed by.
std::optional<Route> order_edges(const std::vector<Edge>& edges, std::vector<Use> uses) {
  const auto tail = [&](const Use& use) { return edges[use.edge].tail; };
  std::ranges::stable_sort(uses, {}, tail);
  // A node goes by the place of its first use, where the place of its next use is kept.
  const auto place_of = [&](NodeId node) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(uses, node, {}, tail) -
                                      uses.begin());
  };
  std::vector<std::uint32_t> head_place(uses.size());
  std::vector<std::uint32_t> next(uses.size() + 1);
  std::size_t length = 0;
  for (std::uint32_t at = 0; at < uses.size(); ++at) {
    head_place[at] = place_of(edges[uses[at].edge].head);
    next[at] = at;
    length += static_cast<std::size_t>(uses[at].count);
  }
  // The route is filled from the back, and its front serves as the stack.
  Route route(length);
  std::size_t stacked = 0;
  for (std::size_t unwritten = length; unwritten > 0;) {
    const std::uint32_t place = stacked == 0 ? 0 : head_place[route[stacked - 1]];
    const auto is_there = [&](std::uint32_t at) {
      return place < uses.size() && at < uses.size() && tail(uses[at]) == tail(uses[place]);
    };
    while (is_there(next[place]) && uses[next[place]].count == 0) ++next[place];
    if (is_there(next[place])) {
      --uses[route[stacked++] = next[place]].count;
    } else if (stacked > 0) {
      route[--unwritten] = uses[route[--stacked]].edge;
    } else {
      return {};
    }
  }
  return route;
}

}  // namespace mfd
