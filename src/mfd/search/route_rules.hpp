#pragma once

#include "mfd/search/state.hpp"

namespace mfd {

/// A path that uses a node takes exactly one of its in-edges and one of its out-edges; any other
/// path takes none. Nor can a route both use a node and pass it by in the topological order.
template <typename Set>
void propagate_node(State<Set>& state, NodeId node) {
  struct Side {
    std::span<const EdgeId> edges;
    Set must;
    Set may;
    Set may_twice;
  };
  const RowId id = state.model.node_row(node);
  const Set& nobody = state.nobody;
  Side in{state.model.graph.in(node), nobody, nobody, nobody};
  Side out{state.model.graph.out(node), nobody, nobody, nobody};
  Set present = state.row(id).must;
  Set possible = state.row(id).may;
  const auto gather = [&](Side& side) {
    for (const EdgeId edge : side.edges) {
      const auto& row = state.row(edge);
      if ((side.must & row.must).any()) state.fail(id);
      side.must |= row.must;
      side.may_twice |= side.may & row.may;
      side.may |= row.may;
    }
    present |= side.must;
    if (!side.edges.empty()) possible &= side.may;
  };
  gather(in);
  gather(out);
  if (state.failed) return;
  Set may_bypass = nobody;
  for (const EdgeId edge : state.model.bypasses[node]) {
    state.bar(edge, present);
    may_bypass |= state.row(edge).may;
    possible -= state.row(edge).must;
  }
  present |= state.everybody - may_bypass;

  const Set absent = state.everybody - possible;
  state.restrict(id, present, absent);
  const auto scatter = [&](const Side& side) {
    const Set cornered = present - side.may_twice;
    for (const EdgeId edge : side.edges) {
      const auto& row = state.row(edge);
      state.restrict(edge, cornered & row.may, absent | (side.must - row.must));
    }
  };
  scatter(in);
  scatter(out);
  state.stale_nodes[node] = 0;
  state.ticks +=
      4 + state.model.graph.incident(node).size() + state.model.bypasses[node].size() / 2;
}

/// A path contains a subpath exactly when it keeps off the subpath's stray edges, and some path
/// must.
template <typename Set>
void propagate_subpath(State<Set>& state, std::size_t index) {
  const RowId id = state.model.subpath_row(index);
  if (state.row(id).must.any() && state.stale_rows[id] == 0) return;
  Set possible = state.row(id).may;
  Set may_stray = state.nobody;
  for (const EdgeSet& set : state.model.problem.subpaths[index]) {
    Set meeting = state.nobody;
    for (const EdgeId edge : set) meeting |= state.row(edge).may;
    possible &= meeting;
  }
  const std::vector<EdgeId>& strays = state.model.strays[index];
  for (const EdgeId edge : strays) {
    possible -= state.row(edge).must;
    may_stray |= state.row(edge).may;
  }
  state.ticks += 4 + strays.size();
  if (!possible.any()) return state.fail(id);
  state.restrict(id, possible.size() == 1 ? possible : state.everybody - may_stray,
                 state.everybody - possible);
  state.stale_rows[id] = 0;
  if (const Set bound = state.row(id).must & may_stray; bound.any()) {
    for (const EdgeId edge : strays) state.bar(edge, bound);
  }
}

template <typename Set>
void propagate_routes(State<Set>& state) {
  const NodeId count = state.model.graph.node_count();
  // News travels along the graph in both directions, so the sweeps alternate.
  for (bool forward = true; state.routes_changed && !state.failed; forward = !forward) {
    state.routes_changed = false;
    for (NodeId step = 0; step < count && !state.failed; ++step) {
      const NodeId node = forward ? step : count - 1 - step;
      if (state.stale_nodes[node] != 0) propagate_node(state, node);
    }
    state.ticks += count / 4;
    if (state.routes_changed) continue;
    for (std::size_t index = 0; index < state.model.strays.size() && !state.failed; ++index) {
      propagate_subpath(state, index);
    }
  }
}

}  // namespace mfd
