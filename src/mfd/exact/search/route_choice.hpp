#pragma once

#include "mfd/exact/search/state.hpp"

namespace mfd {

/// Chooses a path to try on a row: the heaviest undecided one, on the row where that decides most.
/// That is a light row that fails often, has few undecided paths, and would be nearly filled by
/// this one. Nodes follow from their edges, so they are never chosen. Nothing if all routes are
/// decided.
template <typename State>
std::optional<Choice> choose_route(State& state, const FailureCounts& failures) {
  using Vector = typename State::Vector;
  using Int = typename State::Int;
  using Word = typename State::Word;
  const auto likely_weight = [&](std::size_t path) {
    return (state.low[path] + state.high[path]) / 2;
  };
  RowId best = none;

  float best_score = -1;
  const auto judge_rows = [&](RowId begin, RowId end) {
    for (RowId first = begin; first < end; first += block_rows) {
      Vector heaviest = Vector::all(0);
      Vector count = heaviest;
      for (std::size_t word = 0; word < state.words(); ++word) {
        const Vector open =
            Vector::load(state.may(word) + first).without(Vector::load(state.must(word) + first));
        const Word paths = open.union_of_all();
        for (Word bits = paths; bits != 0; bits &= bits - 1) {
          const Vector on = open.has(Vector::all(static_cast<Int>(bits & (~bits + 1))));
          heaviest = heaviest.max(on & Vector::all(likely_weight(State::first_path(word, bits))));
          count = count - on;
        }
        state.ticks += 8 + 2 * std::popcount(paths);
      }
      std::array<Int, block_rows> weights{};
      std::array<Int, block_rows> counts{};
      heaviest.min(Vector::load(state.row_high() + first)).store(weights.data());
      count.store(counts.data());
      for (unsigned lanes = (count > Vector::all(0)).signs(); lanes != 0; lanes &= lanes - 1) {
        const int lane = std::countr_zero(lanes);
        const RowId row = first + lane;
        if (row >= end || (begin > 0 && state.needed[row] != 0))
          continue;  // a subpath that has its path
        const auto flow = static_cast<float>(state.row_high()[row]);
        const float size = static_cast<float>(counts[lane]) * flow;
        const float score =
            failures[row] * static_cast<float>(weights[lane]) / (size * std::sqrt(size));
        best = score > best_score ? row : best;
        best_score = std::max(score, best_score);
      }
    }
  };
  judge_rows(0, state.model.graph.edge_count());
  judge_rows(state.model.sum_rows, static_cast<RowId>(state.model.rows.size()));
  if (best == none) return {};

  std::size_t chosen = state.k;
  for (std::size_t word = 0; word < state.words(); ++word) {
    for (Word bits = state.may(word)[best] & ~state.must(word)[best]; bits != 0; bits &= bits - 1) {
      const std::size_t path = State::first_path(word, bits);
      if (chosen == state.k || likely_weight(path) > likely_weight(chosen)) chosen = path;
    }
  }
  // Few paths share a light row. So if those on it could fill it, the path is first kept off.
  Flow most = 0;
  for (std::size_t word = 0; word < state.words(); ++word) {
    for (Word bits = state.must(word)[best]; bits != 0; bits &= bits - 1)
      most += state.high[State::first_path(word, bits)];
  }
  return Choice{Choice::Kind::route, static_cast<PathId>(chosen), best, 0,
                most >= state.row_low()[best]};
}

}  // namespace mfd
