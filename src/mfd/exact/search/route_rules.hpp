#pragma once

#include "mfd/exact/search/state.hpp"

namespace mfd {

// Routes of different paths do not interact, so these rules treat one word of paths at a time.

/// A path that uses a node takes exactly one of its in-edges and one of its out-edges; any other
/// path takes none. And a route either uses a node or passes it by in the topological order.
template <typename State>
void propagate_node(State& state, std::size_t word, NodeId node) {
  using Word = typename State::Word;
  struct Side {
    Word must = 0;
    Word may = 0;
    Word may_twice = 0;
  };
  const SearchModel& model = state.model;
  Word* const must = state.must(word);
  Word* const may = state.may(word);
  Word clash = 0;
  const auto gather = [&](std::span<const EdgeId> edges) {
    Side side;
    for (const EdgeId edge : edges) {
      clash |= side.must & must[edge];
      side.must |= must[edge];
      side.may_twice |= side.may & may[edge];
      side.may |= may[edge];
    }
    return side;
  };
  const Side in = gather(model.graph.in(node));
  const Side out = gather(model.graph.out(node));
  const Side past = gather(model.bypasses(node));
  const RowId row = model.node_row(node);
  const Word present = must[row] | in.must | out.must | (state.everybody(word) & ~past.may);
  const Word possible = may[row] & ~past.must & (node == FlowGraph::source ? ~Word{0} : in.may) &
                        (node == model.graph.sink() ? ~Word{0} : out.may);
  state.ticks += 4 + model.graph.incident(node).size() + model.bypasses(node).size() / 2;
  if ((clash | (present & ~possible)) != 0) return state.fail(row);

  state.restrict(word, row, present, ~possible);
  const auto scatter = [&](std::span<const EdgeId> edges, const Side& side) {
    const Word cornered = present & ~side.may_twice;
    if (((cornered & ~side.must) | (side.may & ~possible) | (side.must & side.may_twice)) == 0)
      return;
    for (const EdgeId edge : edges) {
      const Word before = may[edge] & ~must[edge];
      may[edge] &= possible & (must[edge] | ~side.must);
      must[edge] |= cornered & may[edge];
      state.touch(word, edge, before & (must[edge] | ~may[edge]));
    }
  };
  scatter(model.graph.in(node), in);
  scatter(model.graph.out(node), out);
  if ((present & past.may) != 0) {
    for (const EdgeId edge : model.bypasses(node)) state.restrict(word, edge, 0, present);
  }
  state.stale_nodes(word)[node] = 0;
}

/// Some path must contain the subpath, which it does exactly when it keeps off the stray edges.
template <typename State>
void propagate_subpath(State& state, std::size_t index) {
  using Word = typename State::Word;
  const RowId row = state.model.subpath_row(index);
  const std::vector<EdgeId>& strays = state.model.strays[index];
  if (state.needed[row] != 0) return;  // set below, once a path is bound to it
  for (std::size_t word = 0; word < state.words(); ++word) {
    const Word* const must = state.must(word);
    const Word* const may = state.may(word);
    Word possible = may[row];
    for (const EdgeSet& set : state.model.problem.subpaths[index]) {
      Word meeting = 0;
      for (const EdgeId edge : set) meeting |= may[edge];
      possible &= meeting;
    }
    Word may_stray = 0;
    for (const EdgeId edge : strays) {
      possible &= ~must[edge];
      may_stray |= may[edge];
    }
    state.restrict(word, row, state.everybody(word) & ~may_stray, ~possible);
    state.ticks += 4 + strays.size();
  }
  const int candidates = state.count(state.may(0), row);
  if (candidates == 0) return state.fail(row);
  for (std::size_t word = 0; word < state.words(); ++word) {
    if (candidates == 1) state.restrict(word, row, state.may(word)[row], 0);
    if (state.must(word)[row] != 0) bind_to_subpath(state, word, row, state.must(word)[row]);
  }
}

template <typename State>
void bind_to_subpath(State& state, std::size_t word, RowId row, typename State::Word paths) {
  state.needed[row] = 1;
  for (const EdgeId edge : state.model.strays[row - state.model.sum_rows])
    state.restrict(word, edge, 0, paths);
}

template <typename State>
void put_on(State& state, PathId path, RowId row) {
  state.restrict(State::word_of(path), row, State::bit_of(path), 0);
  if (row >= state.model.sum_rows)
    bind_to_subpath(state, State::word_of(path), row, State::bit_of(path));
}

/// No path may take an edge of every step. So a path that is bound to all steps but one is kept off
/// the remaining step.
template <typename State>
void keep_off(State& state, const Subpath& subpath) {
  using Word = typename State::Word;
  for (std::size_t word = 0; word < state.words() && !subpath.empty(); ++word) {
    const auto bound_to = [&](const EdgeSet& step) {
      Word paths = 0;
      for (const EdgeId edge : step) paths |= state.must(word)[edge];
      if (step.size() > 1) {  // or it is at their node, and has no other way on
        const NodeId tail = state.model.graph.edge(step.front()).tail;
        Word cornered = state.must(word)[state.model.node_row(tail)];
        for (const EdgeId edge : state.model.graph.out(tail))
          cornered &= std::ranges::binary_search(step, edge) ? ~Word{0} : ~state.may(word)[edge];
        paths |= cornered;
      }
      state.ticks += step.size();
      return paths;
    };
    Word free_once = 0;
    Word free_twice = 0;
    for (const EdgeSet& step : subpath) {
      const Word free = ~bound_to(step);
      free_twice |= free_once & free;
      free_once |= free;
    }
    if (~free_once != 0) return state.fail(subpath.back().front());
    for (std::size_t at = 0; at < subpath.size() && ~free_twice != 0; ++at) {
      const Word barred = ~(free_twice | bound_to(subpath[at]));
      for (const EdgeId edge : subpath[at]) state.restrict(word, edge, 0, barred);
    }
  }
}

template <typename State>
void propagate_routes(State& state, Budget& budget) {
  constexpr Ticks long_pass = 10'000'000;
  const NodeId count = state.model.graph.node_count();
  // News travels along the graph in both directions, so the sweeps alternate.
  for (bool forward = true; state.news != 0 && !state.failed; forward = !forward) {
    state.news = 0;
    for (std::size_t word = 0; word < state.words(); ++word) {
      const auto* const stale = state.stale_nodes(word);
      for (NodeId step = 0; step < count && !state.failed; ++step) {
        const NodeId node = forward ? step : count - 1 - step;
        if (stale[node] != 0) propagate_node(state, word, node);
      }
      state.ticks += count / 2;
    }
    if (state.news != 0) continue;
    for (std::size_t index = 0; index < state.model.strays.size() && !state.failed; ++index) {
      propagate_subpath(state, index);
      if (state.ticks < long_pass) continue;
      budget.spend(std::exchange(state.ticks, 0));
      budget.abandon_if_overdue();
    }
  }
}

}  // namespace mfd
