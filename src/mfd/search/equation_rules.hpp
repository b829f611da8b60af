#pragma once

#include "mfd/search/equations.hpp"
#include "mfd/search/state.hpp"

namespace mfd {

/// A row with an exact flow whose paths are all decided is an equation in their weights.
/// Solving these together finds contradictions and weights that intervals would only creep toward.
template <typename Set>
class EquationRules {
 public:
  void propagate(State<Set>& state) {
    constexpr int most_unknowns = 256;
    const Set unknown = state.unfixed();
    if (!unknown.any() || unknown.size() > most_unknowns) return;
    paths_.clear();
    column_.resize(state.k);
    unknown.for_each([&](PathId path) {
      column_[path] = paths_.size();
      paths_.push_back(path);
    });
    equations_.reset(paths_.size());
    added_.clear();
    RowId last = none;
    for (RowId id = 0; id < state.model.sum_rows(); ++id) {
      const auto& row = state.row(id);
      if (!(row.must & unknown).any() || row.may != row.must) continue;
      if (state.model.rows[id].low != state.model.rows[id].high) continue;
      if (!add_row(state, last = id)) return state.fail(id);
    }
    state.ticks += state.model.sum_rows() / 2;
    for (std::size_t index = 0; index < equations_.size(); ++index)
      narrow_weights(state, index, last);
  }

 private:
  bool add_row(State<Set>& state, RowId id) {
    const Set unknown = state.row(id).must & state.unfixed();
    Flow total = state.model.rows[id].low;
    (state.row(id).must - unknown).for_each([&](PathId path) { total -= state.low(path); });
    for (const auto& [paths, known_total] : added_) {
      if (paths == unknown) return total == known_total;
    }
    if (added_.size() < 32) added_.emplace_back(unknown, total);
    const auto coefficients = equations_.draft();
    unknown.for_each([&](PathId path) { coefficients[column_[path]] = 1; });
    return equations_.add(total, state.ticks);
  }

  void narrow_weights(State<Set>& state, std::size_t index, RowId cause) {
    const auto coefficients = equations_.coefficients(index);
    // How far the total lies above the least sum that the intervals allow, and below the greatest.
    FlowSum above = equations_.total(index);
    FlowSum below = -above;
    for (std::size_t column = 0; column < paths_.size(); ++column) {
      const FlowSum factor = coefficients[column];
      if (factor == 0) continue;
      above -= factor * (factor > 0 ? state.low(paths_[column]) : state.high(paths_[column]));
      below += factor * (factor > 0 ? state.high(paths_[column]) : state.low(paths_[column]));
    }
    if (above < 0 || below < 0) return state.fail(cause);
    for (std::size_t column = 0; column < paths_.size(); ++column) {
      const Flow factor = coefficients[column];
      if (factor == 0) continue;
      const auto steps = [&](FlowSum slack) {
        return static_cast<Flow>(
            std::min<FlowSum>(std::abs(factor) == 1 ? slack : slack / std::abs(factor), max_flow));
      };
      const PathId path = paths_[column];
      state.bound(path, state.high(path) - steps(factor > 0 ? below : above),
                  state.low(path) + steps(factor > 0 ? above : below), cause);
    }
    state.ticks += paths_.size();
  }

  Equations equations_;
  std::vector<PathId> paths_;
  std::vector<std::size_t> column_;
  std::vector<std::pair<Set, Flow>> added_;
};

}  // namespace mfd
