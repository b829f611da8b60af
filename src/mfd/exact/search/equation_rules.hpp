#pragma once

#include "mfd/exact/search/state.hpp"
#include "mfd/exact/search/tuning.hpp"

namespace mfd {

/// A row with an exact flow whose paths are all decided is an equation in their weights.
/// Solving these together finds contradictions and weights that intervals would only creep toward.
template <typename State>
class EquationRules {
 public:
  using Vector = typename State::Vector;
  using Int = typename State::Int;
  using Word = typename State::Word;

  void propagate(State& state) {
    if (!list_decided_rows(state)) return;
    paths_.clear();
    column_.resize(state.k);
    for (std::size_t word = 0; word < state.words(); ++word) {
      for (Word bits = state.unfixed[word]; bits != 0; bits &= bits - 1) {
        column_[State::first_path(word, bits)] = paths_.size();
        paths_.push_back(State::first_path(word, bits));
      }
    }
    if (paths_.empty() || paths_.size() > tuning::most_unknowns) return;
    equations_.reset(paths_.size());
    for (const RowId row : rows_) {
      if (!add_row(state, row)) return state.fail(row);
    }
    for (std::size_t index = 0; index < equations_.size(); ++index)
      narrow_weights(state, index, rows_.back());
  }

 private:
  /// Lists the rows that are equations. False if those were solved last, or are fewer than two.
  bool list_decided_rows(State& state) {
    rows_.clear();
    Word fingerprint = 0;
    for (RowId first = 0; first < state.model.sum_rows; first += block_rows) {
      for (unsigned rows = decided_rows(state, first); rows != 0; rows &= rows - 1) {
        rows_.push_back(first + std::countr_zero(rows));
        fingerprint = fingerprint * 31 + rows_.back() + 1;
      }
    }
    return std::exchange(*state.solved_system, fingerprint) != fingerprint && rows_.size() > 1;
  }

  static unsigned decided_rows(State& state, std::size_t first) {
    Vector decided =
        Vector::load(state.row_low() + first) == Vector::load(state.row_high() + first);
    Vector unknown = Vector::all(0);
    for (std::size_t word = 0; word < state.words(); ++word) {
      const Vector must = Vector::load(state.must(word) + first);
      decided = decided & (must == Vector::load(state.may(word) + first));
      unknown = unknown | (must & Vector::all(static_cast<Int>(state.unfixed[word])));
    }
    state.ticks += 2 * state.words();
    return decided.without(unknown == Vector::all(0)).signs();
  }

  bool add_row(State& state, RowId row) {
    const auto coefficients = equations_.draft();
    Flow total = state.row_low()[row];
    for (std::size_t word = 0; word < state.words(); ++word) {
      const Word must = state.must(word)[row];
      for (Word bits = must & ~state.unfixed[word]; bits != 0; bits &= bits - 1)
        total -= state.low[State::first_path(word, bits)];
      for (Word bits = must & state.unfixed[word]; bits != 0; bits &= bits - 1)
        coefficients[column_[State::first_path(word, bits)]] = 1;
    }
    return equations_.add(total, state.ticks);
  }

  void narrow_weights(State& state, std::size_t index, RowId cause) {
    const auto coefficients = equations_.coefficients(index);
    // How far the total lies above the least sum that the intervals allow, and below the greatest.
    FlowSum above = equations_.total(index);
    FlowSum below = -above;
    for (std::size_t column = 0; column < paths_.size(); ++column) {
      const FlowSum factor = coefficients[column];
      if (factor == 0) continue;
      above -= factor * (factor > 0 ? state.low : state.high)[paths_[column]];
      below += factor * (factor > 0 ? state.high : state.low)[paths_[column]];
    }
    if (above < 0 || below < 0) return state.fail(cause);
    for (std::size_t column = 0; column < paths_.size(); ++column) {
      const Flow factor = coefficients[column];
      if (factor == 0) continue;
      const auto steps = [&](FlowSum slack) {
        return static_cast<Int>(std::min<FlowSum>(
            std::abs(factor) == 1 ? slack : slack / std::abs(factor), State::endless));
      };
      const std::size_t path = paths_[column];
      state.bound(path, state.high[path] - steps(factor > 0 ? below : above),
                  state.low[path] + steps(factor > 0 ? above : below), cause);
    }
    state.ticks += 2 * paths_.size();
  }

  Equations equations_;
  std::vector<RowId> rows_;
  std::vector<std::size_t> paths_;
  std::vector<std::size_t> column_;
};

}  // namespace mfd
