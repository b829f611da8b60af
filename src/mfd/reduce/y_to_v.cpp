#include "mfd/reduce/y_to_v.hpp"

#include <algorithm>
#include <map>

#include "mfd/graph/paths.hpp"
#include "mfd/reduce/subpaths.hpp"

namespace mfd {

void Reduction::Side::add(EdgeId id, const Edge& edge) {
  low += edge.low;
  high += edge.high;
  ++degree;
  ids_xor ^= id;
}

void Reduction::Side::replace(EdgeId id, const Edge& edge, const Side& by) {
  low += by.low - edge.low;
  high += by.high - edge.high;
  degree += by.degree - 1;
  ids_xor ^= by.ids_xor ^ id;
}

// A contraction never lowers a degree, so one pass of each kind reaches the fixed point.
Reduction::Reduction(const Problem& problem, bool contract)
    : original_(problem.graph), nodes_(original_.node_count()) {
  std::vector<Edge> edges = original_.edges();
  Flags kept = live_edges(original_);
  merge_backward(edges, kept, contract);
  if (contract) merge_forward(edges, kept);
  build_graph(std::move(edges), kept);
  if (!problem.subpaths.empty()) carry_subpaths(problem.subpaths);
}

// From the sink down, so that a node is judged with all that has been merged into it.
void Reduction::merge_backward(std::vector<Edge>& edges, Flags& kept, bool contract) {
  for (EdgeId id = 0; id < edges.size(); ++id) {
    if (kept[id] != 0) nodes_[edges[id].tail].side.add(id, edges[id]);
  }
  for (NodeId node = original_.sink(); contract && node-- > 1;) {
    std::uint32_t in_degree = 0;
    EdgeId entry = none;
    for (const EdgeId id : original_.in(node)) {
      if (kept[id] == 0) continue;
      ++in_degree;
      entry = id;
    }
    if (in_degree != 1) continue;
    const Edge& in = edges[entry];
    Side& out = nodes_[node].side;
    if (out.degree ==
        1) {  // the two edges of a chain carry one value, which lies in both intervals
      Edge& onward = edges[out.ids_xor];
      out.low = onward.low = std::max(onward.low, in.low);
      out.high = onward.high = std::min(onward.high, in.high);
    }
    // Inexact conservation: whatever the other side carries, the contracted edge allows it.
    if (in.low > out.low || out.high > in.high) continue;
    nodes_[node].entry = entry;
    nodes_[in.tail].side.replace(entry, in, out);
    kept[entry] = 0;
  }
  for (NodeId node = 0; node < nodes_.size(); ++node) {
    Node& current = nodes_[node];
    current.root = node;
    if (current.entry == none) continue;
    const Node& parent = nodes_[edges[current.entry].tail];
    current.root = parent.root;
    current.edges_before = parent.edges_before + 1;
  }
}

// From the source up. A node's `side` turns from its out-edges into its in-edges on the way.
void Reduction::merge_forward(const std::vector<Edge>& edges, Flags& kept) {
  for (NodeId node = 1; node < original_.sink(); ++node) {
    Node& current = nodes_[node];
    if (current.entry != none) continue;
    const Side out = std::exchange(current.side, {});
    if (out.degree != 1) continue;
    Side& in = current.side;
    for (const EdgeId id : original_.in(node)) {
      const Node& tail = nodes_[nodes_[edges[id].tail].root];
      if (tail.exit == id) {
        in.add(id, edges[id]);
        in.replace(id, edges[id], tail.side);
      } else if (kept[id] != 0) {
        in.add(id, edges[id]);
      }
    }
    if (out.low > in.low || in.high > out.high) continue;
    current.exit = out.ids_xor;
    kept[current.exit] = 0;
  }
}

void Reduction::build_graph(std::vector<Edge> edges, const Flags& kept) {
  for (Node& node : nodes_) node.reduced = none;
  nodes_.front().reduced = nodes_.back().reduced = 0;
  for (EdgeId id = 0; id < edges.size(); ++id) {
    if (kept[id] != 0) nodes_[nodes_[edges[id].tail].root].reduced = 0;
  }
  NodeId count = 0;
  for (Node& node : nodes_) {
    if (node.reduced != none) node.reduced = count++;
  }
  for (NodeId node = original_.sink(); node-- > 1;) {
    if (nodes_[node].exit == none) continue;
    const Edge& exit = edges[nodes_[node].exit];
    nodes_[node].reduced = nodes_[exit.head].reduced;
    nodes_[node].edges_after = nodes_[exit.tail].edges_before + 1 + nodes_[exit.head].edges_after;
  }
  reduced_edge_.assign(edges.size(), none);
  original_edge_.reserve(edges.size());
  for (EdgeId id = 0; id < edges.size(); ++id) {
    if (kept[id] == 0) continue;
    reduced_edge_[id] = static_cast<EdgeId>(original_edge_.size());
    const Edge edge = edges[id];
    edges[original_edge_.size()] = {nodes_[nodes_[edge.tail].root].reduced,
                                    nodes_[edge.head].reduced, edge.low, edge.high};
    original_edge_.push_back(id);
  }
  edges.resize(original_edge_.size());
  reduced_.graph = FlowGraph(count, std::move(edges));
}

// A route uses an original edge when it uses one of the reduced edges that expand to it.
// Contracted edges form a forest, so those in the middle of a subpath follow from its other edges.
void Reduction::carry_subpaths(const std::vector<Subpath>& subpaths) {
  const auto is_contracted = [&](EdgeId id) {
    const Edge& edge = original_.edge(id);
    return entry(edge.head) == id || exit(nodes_[edge.tail].root) == id;
  };
  std::map<EdgeId, EdgeSet> known;
  const auto expanding_to = [&](const EdgeSet& step) -> const EdgeSet& {
    const auto [place, is_new] = known.try_emplace(step.front());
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
    if (is_new) std::sort(place->second.begin(), place->second.end());
    return place->second;
  };
  for (const Subpath& subpath : subpaths) {
    Subpath& carried = reduced_.subpaths.emplace_back();
    for (std::size_t at = 0; at < subpath.size(); ++at) {
      const bool in_middle = at > 0 && at + 1 < subpath.size();
      if (in_middle && std::any_of(subpath[at].begin(), subpath[at].end(), is_contracted)) continue;
      carried.push_back(expanding_to(subpath[at]));
    }
  }
  drop_implied_subpaths(reduced_);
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
  std::size_t total = 0;
  for (const WeightedPath& path : paths) total += expanded_length(path.route);
  check_path_edges(total);
  for (WeightedPath& path : paths) path.route = expand(path.route);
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
