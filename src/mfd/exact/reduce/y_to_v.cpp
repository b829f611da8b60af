#include "mfd/exact/reduce/y_to_v.hpp"

#include <algorithm>
#include <map>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/reduce/subpaths.hpp"

namespace mfd {
namespace {

struct IntervalSum {
  FlowSum low = 0;
  FlowSum high = 0;

  void add(const Edge& edge) {
    low += edge.low;
    high += edge.high;
  }
  void replace(const Edge& edge, const IntervalSum& by) {
    low += by.low - edge.low;
    high += by.high - edge.high;
  }
  /// Inexact conservation: whatever these edges carry together, the one edge allows it.
  bool lies_within(const Edge& edge) const { return edge.low <= low && high <= edge.high; }
};

}  // namespace

Reduction::Reduction(const Problem& problem, bool contract)
    : original_(problem.graph), contractible_(problem.contractible) {
  reduce(contract);
  if (problem.subpaths.empty()) return;
  std::optional<std::vector<Subpath>> carried = carry(problem.subpaths);
  if (!carried) {
    reduce(false);
    carried = carry(problem.subpaths);
  }
  reduced_.subpaths = std::move(carried).value();
  drop_implied_subpaths(reduced_);
}

// A contraction never lowers a degree, so one pass of each kind reaches the fixed point.
void Reduction::reduce(bool contract) {
  nodes_.assign(original_.node_count(), {});
  reduced_edge_.assign(original_.edge_count(), 0);
  bool exact = true;
  bool any_empty = false;
  for (const Edge& edge : original_.edges()) {
    exact &= edge.low == edge.high;
    any_empty |= edge.high == 0;
  }
  const bool any_dead = any_empty || !original_.is_acyclic();
  const Flags live = any_dead ? live_edges(original_) : Flags{};
  for (EdgeId id = 0; id < original_.edge_count(); ++id) {
    const Edge& edge = original_.edge(id);
    if (any_dead && live[id] == 0) {
      reduced_edge_[id] = none;
      continue;
    }
    nodes_[edge.tail].out.add(id);
    nodes_[edge.head].in.add(id);
  }
  std::vector<Edge> narrowed;
  if (contract && exact) {
    contract_exact();
  } else if (contract) {
    narrowed = original_.edges();
    contract_intervals(narrowed);
  }
  build_graph(narrowed.empty() ? original_.edges() : narrowed);
}

void Reduction::merge_backward(Node& node) {
  node.entry = node.in.ids_xor;
  reduced_edge_[node.entry] = none;
  Side& parent = nodes_[original_.edge(node.entry).tail].out;
  parent.degree += node.out.degree - 1;
  parent.ids_xor ^= node.out.ids_xor ^ node.entry;
}

void Reduction::merge_forward(Node& node) {
  node.exit = node.out.ids_xor;
  reduced_edge_[node.exit] = none;
}

// Nodes are taken from the sink backward, so that a node is judged with all that has been merged
// into it.
void Reduction::contract_exact() {
  for (NodeId id = original_.sink(); id-- > 1;) {
    Node& node = nodes_[id];
    if (can_contract(node.in)) {
      merge_backward(node);
    } else if (can_contract(node.out)) {
      merge_forward(node);
    }
  }
}

void Reduction::contract_intervals(std::vector<Edge>& edges) {
  std::vector<IntervalSum> sums(nodes_.size());
  const auto sum_kept_edges = [&](NodeId Edge::*end) {
    for (EdgeId id = 0; id < edges.size(); ++id) {
      if (reduced_edge_[id] != none) sums[edges[id].*end].add(edges[id]);
    }
  };
  sum_kept_edges(&Edge::tail);
  for (NodeId id = original_.sink(); id-- > 1;) {
    Node& node = nodes_[id];
    if (!can_contract(node.in)) continue;
    const Edge& in = edges[node.in.ids_xor];
    if (node.out.degree ==
        1) {  // the two edges of a chain carry one value, which lies in both intervals
      Edge& out = edges[node.out.ids_xor];
      sums[id].low = out.low = std::max(out.low, in.low);
      sums[id].high = out.high = std::min(out.high, in.high);
    }
    if (!sums[id].lies_within(in)) continue;
    sums[in.tail].replace(in, sums[id]);
    merge_backward(node);
  }
  sums.assign(nodes_.size(), {});
  sum_kept_edges(&Edge::head);
  for (NodeId id = 1; id < original_.sink(); ++id) {
    Node& node = nodes_[id];
    if (node.entry != none || !can_contract(node.out)) continue;
    const Edge& out = edges[node.out.ids_xor];
    if (!sums[id].lies_within(out)) continue;
    sums[out.head].replace(out, sums[id]);
    merge_forward(node);
  }
}

// Only in a cycle can an exit lead back to a node that is still to come.
void Reduction::follow_exits() {
  const auto is_pending = [&](NodeId id) {
    return nodes_[id].exit != none && nodes_[id].edges_after == 0;
  };
  std::vector<NodeId> waiting;
  for (NodeId first = original_.sink(); first-- > 1;) {
    for (NodeId id = first; is_pending(id);) {
      Node& node = nodes_[id];
      const Edge& exit = original_.edge(node.exit);
      if (is_pending(exit.head)) {
        waiting.push_back(std::exchange(id, exit.head));
        continue;
      }
      node.reduced = nodes_[exit.head].reduced;
      node.edges_after = nodes_[exit.tail].edges_before + 1 + nodes_[exit.head].edges_after;
      if (waiting.empty()) break;
      id = waiting.back();
      waiting.pop_back();
    }
  }
}

void Reduction::build_graph(const std::vector<Edge>& edges) {
  NodeId count = 1;
  bool any_exit = false;
  for (NodeId id = 1; id < original_.sink(); ++id) {
    Node& node = nodes_[id];
    if (node.entry != none) {
      const Node& parent = nodes_[edges[node.entry].tail];
      node.root = parent.root;
      node.edges_before = parent.edges_before + 1;
    } else {
      node.root = id;
      node.reduced = count;
      count += node.exit == none && node.out.degree > 0 ? 1 : 0;
      any_exit |= node.exit != none;
    }
  }
  nodes_.back().reduced = count++;
  if (any_exit) follow_exits();

  original_edge_.resize(edges.size());
  EdgeId kept = 0;
  for (EdgeId id = 0; id < edges.size(); ++id) {
    original_edge_[kept] = id;
    kept += reduced_edge_[id] != none ? 1 : 0;
  }
  original_edge_.resize(kept);
  std::vector<Edge> reduced(kept);
  for (EdgeId id = 0; id < kept; ++id) {
    const Edge& edge = edges[original_edge_[id]];
    reduced_edge_[original_edge_[id]] = id;
    reduced[id] = {nodes_[nodes_[edge.tail].root].reduced, nodes_[edge.head].reduced, edge.low,
                   edge.high};
  }
  reduced_.graph = FlowGraph(count, std::move(reduced));
}

// A route uses an original edge when it uses one of the reduced edges that expand to it.
// Contracted edges form a forest, so those in the middle of a subpath follow from its other edges.
std::optional<std::vector<Subpath>> Reduction::carry(const std::vector<Subpath>& subpaths) const {
  const auto is_contracted = [&](EdgeId id) {
    const Edge& edge = original_.edge(id);
    return entry(edge.head) == id || exit(nodes_[edge.tail].root) == id;
  };
  // Whether step `at` is one contracted edge, and the step `beside` it touches that edge.
  const auto adjoins = [&](const Subpath& subpath, std::size_t at, std::size_t beside) {
    if (subpath[at].size() > 1 || !is_contracted(subpath[at].front())) return false;
    const Edge& edge = original_.edge(subpath[at].front());
    return std::ranges::all_of(subpath[beside], [&](EdgeId id) {
      return beside < at ? original_.edge(id).head == edge.tail
                         : original_.edge(id).tail == edge.head;
    });
  };
  const auto is_only_way_in = [&](const EdgeSet& step) {
    return entry(original_.edge(step.front()).head) == step.front();
  };
  std::map<EdgeSet, EdgeSet> known;
  const auto expanding_to = [&](const EdgeSet& step) -> const EdgeSet& {
    const auto [place, is_new] = known.try_emplace(step);
    for (EdgeSet pending = is_new ? step : EdgeSet{}; !pending.empty();) {
      const EdgeId id = pending.back();
      pending.pop_back();
      const Edge& edge = original_.edge(id);
      if (reduced_edge_[id] != none) {
        place->second.push_back(reduced_edge_[id]);
      } else if (is_contracted(id)) {
        const auto next = entry(edge.head) == id ? original_.out(edge.head)
                                                 : original_.in(nodes_[edge.tail].root);
        pending.insert(pending.end(), next.begin(), next.end());
      }
    }
    if (is_new) std::ranges::sort(place->second);
    return place->second;
  };
  // One step can expand to many edges, so many subpaths can outgrow the graph itself.
  std::int64_t edges_left = 10'000'000;
  std::vector<Subpath> all;
  for (const Subpath& subpath : subpaths) {
    // A first step that is the only way into the second follows from it; likewise a last step.
    std::size_t first = 0;
    std::size_t last = subpath.size() - 1;
    while (first < last && adjoins(subpath, first, first + 1) && is_only_way_in(subpath[first]))
      ++first;
    while (first < last && adjoins(subpath, last, last - 1) && !is_only_way_in(subpath[last]))
      --last;
    Subpath& carried = all.emplace_back();
    for (std::size_t at = first; at <= last; ++at) {
      if (at > first && at < last && adjoins(subpath, at, at - 1) && adjoins(subpath, at, at + 1))
        continue;
      carried.push_back(expanding_to(subpath[at]));
      edges_left += 4 * std::ssize(subpath[at]) - std::ssize(carried.back());
    }
    if (edges_left < 0) return {};
  }
  return all;
}

std::size_t Reduction::expanded_length(const Route& reduced_route) const {
  std::size_t length = 0;
  for (const EdgeId id : reduced_route) {
    const Edge& edge = original_.edge(original_edge_[id]);
    length += nodes_[edge.tail].edges_before + 1 + nodes_[edge.head].edges_after;
  }
  return length;
}

Route Reduction::expand(const Route& reduced_route) const {
  Route route(expanded_length(reduced_route));
  std::size_t filled = 0;
  for (const EdgeId reduced_id : reduced_route) {
    for (EdgeId id = original_edge_[reduced_id]; id != none; id = exit(original_.edge(id).head)) {
      filled += nodes_[original_.edge(id).tail].edges_before + 1;
      std::size_t at = filled;
      for (EdgeId back = id; back != none; back = entry(original_.edge(back).tail))
        route[--at] = back;
    }
  }
  return route;
}

void Reduction::expand(Decomposition& paths) const {
  if (paths.size() * original_.node_count() > max_path_edges) {
    std::size_t total = 0;
    for (const WeightedPath& path : paths) total += expanded_length(path.route);
    check_path_edges(total);
  }
  for (WeightedPath& path : paths) path.route = expand(path.route);
}

CountedWalk Reduction::expand(const CountedWalk& walk) const {
  CountedWalk whole{walk.weight, {}};
  for (const Use& use : walk.uses) {
    for (const EdgeId id : expand(Route{use.edge})) whole.uses.push_back({id, use.count});
    check_path_edges(whole.uses.size());
  }
  whole.tidy();
  return whole;
}

Decomposition Reduction::project(const Decomposition& paths) const {
  Decomposition projected;
  projected.reserve(paths.size());
  for (const WeightedPath& path : paths) {
    Route route;
    for (const EdgeId id : path.route) {
      if (reduced_edge_[id] != none) route.push_back(reduced_edge_[id]);
    }
    projected.push_back({path.weight, std::move(route)});
  }
  return projected;
}

}  // namespace mfd
