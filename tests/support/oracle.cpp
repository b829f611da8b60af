#include "support/oracle.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace oracle {
namespace {

std::vector<int> nodes_on(const Graph& graph, const Route& route) {
  std::vector<int> nodes{graph.edges[route.front()].tail};
  for (const auto edge : route) nodes.push_back(graph.edges[edge].head);
  return nodes;
}

bool has_subpath(const Graph& graph, const Route& route, const std::vector<int>& subpath) {
  const std::vector<int> nodes = nodes_on(graph, route);
  return std::search(nodes.begin(), nodes.end(), subpath.begin(), subpath.end()) != nodes.end();
}

/// Tries every route and weight for whichever edge or subpath still needs a path.
class Exhaustion {
 public:
  Exhaustion(const Graph& graph, std::vector<Route> routes)
      : graph_(graph),
        routes_(std::move(routes)),
        state_(graph.edges.size() + graph.subpaths.size()) {}

  std::optional<std::size_t> minimum() {
    for (std::size_t paths = 0;; ++paths) {
      if (completes(paths) == Verdict::yes) return paths;
      if (completes(paths) == Verdict::never) return {};
    }
  }

  /// In a minimum, each path is needed by something that the others leave open.
  void list(std::size_t more, const Paths& chosen, std::set<Paths>& minima) {
    const auto item = neediest();
    if (!item) return void(minima.insert(chosen));
    if (completes(more) != Verdict::yes) return;
    const std::vector<std::int64_t> before = state_;
    for (const Route& route : routes_) {
      const std::int64_t room = serves(route, *item) ? take(route) : 0;
      for (std::int64_t weight = 1; weight <= room; ++weight) {
        for (const auto edge : route) ++state_[edge];
        Paths longer = chosen;
        longer.emplace(weight, nodes_on(graph_, route));
        list(more - 1, longer, minima);
      }
      state_ = before;
    }
  }

 private:
  enum class Verdict { yes, needs_more, never };

  std::optional<std::size_t> neediest() const {
    std::optional<std::size_t> best;
    const auto room = [&](std::size_t edge) { return graph_.edges[edge].high - state_[edge]; };
    for (std::size_t edge = 0; edge < graph_.edges.size(); ++edge) {
      if (state_[edge] < graph_.edges[edge].low && (!best || room(edge) < room(*best))) best = edge;
    }
    for (std::size_t item = graph_.edges.size(); !best && item < state_.size(); ++item) {
      if (state_[item] == 0) best = item;
    }
    return best;
  }

  bool serves(const Route& route, std::size_t item) const {
    if (item < graph_.edges.size()) return std::count(route.begin(), route.end(), item) > 0;
    return has_subpath(graph_, route, graph_.subpaths[item - graph_.edges.size()]);
  }

  Verdict completes(std::size_t paths) {
    const auto item = neediest();
    if (!item) return Verdict::yes;
    if (paths == 0) return Verdict::needs_more;
    if (hopeless_.count(state_) > 0) return Verdict::never;
    if (const auto known = too_few_.find(state_); known != too_few_.end() && known->second >= paths)
      return Verdict::needs_more;
    Verdict verdict = Verdict::never;
    for (const Route& route : routes_) {
      if (serves(route, *item)) verdict = std::min(verdict, try_route(route, paths));
      if (verdict == Verdict::yes) return verdict;
    }
    verdict == Verdict::never ? void(hopeless_.insert(state_)) : void(too_few_[state_] = paths);
    return verdict;
  }

  /// Marks the subpaths that the route meets, and returns the most that it can weigh.
  std::int64_t take(const Route& route) {
    std::int64_t room = INT64_MAX;
    for (const auto edge : route) room = std::min(room, graph_.edges[edge].high - state_[edge]);
    for (std::size_t item = graph_.edges.size(); item < state_.size(); ++item)
      state_[item] |= serves(route, item) ? 1 : 0;
    return room;
  }

  Verdict try_route(const Route& route, std::size_t paths) {
    const std::vector<std::int64_t> before = state_;
    const std::int64_t room = take(route);
    Verdict verdict = Verdict::never;
    for (std::int64_t weight = 1; weight <= room && verdict != Verdict::yes; ++weight) {
      for (const auto edge : route) ++state_[edge];
      if (graph_.weights.empty() ||
          std::count(graph_.weights.begin(), graph_.weights.end(), weight) > 0) {
        verdict = std::min(verdict, completes(paths - 1));
      }
    }
    state_ = before;
    return verdict;
  }

  const Graph& graph_;
  std::vector<Route> routes_;
  /// What each edge carries, then whether each subpath is met.
  std::vector<std::int64_t> state_;
  std::set<std::vector<std::int64_t>> hopeless_;
  std::map<std::vector<std::int64_t>, std::size_t> too_few_;
};

}  // namespace

std::vector<Route> all_routes(const Graph& graph) {
  std::set<int> heads;
  for (const Edge& edge : graph.edges) heads.insert(edge.head);
  std::vector<Route> pending;
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    if (heads.count(graph.edges[edge].tail) == 0) pending.push_back({edge});
  }
  std::vector<Route> routes;
  while (!pending.empty()) {
    const Route route = pending.back();
    pending.pop_back();
    if (graph.edges[route.back()].high == 0) continue;
    const std::size_t before = pending.size();
    for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
      if (graph.edges[edge].tail == graph.edges[route.back()].head)
        pending.emplace_back(route).push_back(edge);
    }
    if (pending.size() == before) routes.push_back(route);
  }
  return routes;
}

bool contains(const Route& route, const Route& part) {
  return std::search(route.begin(), route.end(), part.begin(), part.end()) != route.end();
}

std::optional<std::size_t> minimum(const Graph& graph) {
  return Exhaustion(graph, all_routes(graph)).minimum();
}

std::set<Paths> all_minima(const Graph& graph, std::size_t count) {
  std::set<Paths> minima;
  Exhaustion(graph, all_routes(graph)).list(count, {}, minima);
  return minima;
}

bool is_safe(const Graph& graph, const Route& route) {
  std::vector<Route> others = all_routes(graph);
  std::erase_if(others, [&](const Route& other) { return contains(other, route); });
  return !Exhaustion(graph, others).minimum();
}

std::vector<Route> all_parts(const Graph& graph) {
  std::set<Route> parts;
  for (const Route& route : all_routes(graph)) {
    for (auto first = route.begin(); first != route.end(); ++first) {
      for (auto last = first; last != route.end(); ++last) parts.emplace(first, last + 1);
    }
  }
  return {parts.begin(), parts.end()};
}

std::int64_t heaviest_independent(const Graph& graph, const std::vector<Route>& items,
                                  const std::vector<std::int64_t>& weights) {
  if (items.empty()) return 0;
  const std::vector<Route> routes = all_routes(graph);
  std::vector<Route> compatible;
  std::vector<std::int64_t> compatible_weights;
  for (std::size_t at = 1; at < items.size(); ++at) {
    const auto holds_both = [&](const Route& route) {
      return contains(route, items[0]) && contains(route, items[at]);
    };
    if (std::any_of(routes.begin(), routes.end(), holds_both)) continue;
    compatible.push_back(items[at]);
    compatible_weights.push_back(weights[at]);
  }
  return std::max(weights[0] + heaviest_independent(graph, compatible, compatible_weights),
                  heaviest_independent(graph, {items.begin() + 1, items.end()},
                                       {weights.begin() + 1, weights.end()}));
}

}  // namespace oracle
