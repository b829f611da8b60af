#pragma once

#include <limits>

#include "mfd/search/state.hpp"

namespace mfd {

/// The weights on a row sum to a value in its range. The slack on either side narrows the weights,
/// bars paths that are too heavy, and forces paths without which the sum falls short.
template <typename Set>
void propagate_sum(State<Set>& state, RowId id, bool full) {
  const SearchModel::Row& range = state.model.rows[id];
  const Set must = state.row(id).must;
  Set open = state.row(id).undecided();
  Flow room = range.high;      // the most that the open paths may add
  Flow shortfall = range.low;  // the least that they have to
  must.for_each([&](PathId path) {
    room -= state.low(path);
    shortfall -= state.high(path);
  });
  state.ticks += 6;
  if (room < 0) return state.fail(id);

  Flow spare = -shortfall;
  if (open.any()) {
    constexpr Flow endless = std::numeric_limits<Flow>::max() / 4;
    Flow lightest = endless;
    Flow second_lightest = endless;
    open.for_each([&](PathId path) {
      second_lightest = std::min(second_lightest, std::max(lightest, state.low(path)));
      lightest = std::min(lightest, state.low(path));
    });
    // A path that cannot make up the shortfall alone needs room for a second one.
    Set barred = state.nobody;
    Flow heaviest = 0;
    bool one_may_do = false;
    const bool room_for_more = !full;
    open.for_each([&](PathId path) {
      const Flow low = state.low(path);
      const Flow high = state.high(path);
      const Flow partner = low == lightest ? second_lightest : lightest;
      const bool fits_alone = low <= room && high >= shortfall;
      if (fits_alone || (room_for_more && low + partner <= room)) {
        spare += std::min(high, room);
        heaviest = std::max(heaviest, std::min(high, room));
        one_may_do |= fits_alone;
      } else {
        barred.insert(path);
      }
      state.ticks += 1;
    });
    if (spare < 0) return state.fail(id);
    Set forced = state.nobody;
    open -= barred;
    if (heaviest > spare) {
      open.for_each([&](PathId path) {
        if (std::min(state.high(path), room) > spare) forced.insert(path);
      });
    }
    if (shortfall > 0) {
      state.raise_missing(id, one_may_do ? 1
                              : shortfall <= 2 * heaviest
                                  ? 2
                                  : static_cast<int>(divide_up(shortfall, heaviest)));
      room -= lightest;
    }
    state.restrict(id, forced, barred);
  }
  if (spare < 0) return state.fail(id);
  (must & state.unfixed()).for_each([&](PathId path) {
    state.bound(path, state.high(path) - spare, state.low(path) + room, id);
    state.ticks += 1;
  });
}

template <typename Set>
void propagate_sums(State<Set>& state) {
  const Set moved = std::exchange(state.moved, state.nobody);
  const RowId count = state.model.sum_rows();
  for (RowId id = 0; id < count && !state.failed; ++id) {
    if (state.stale_rows[id] == 0 && !(state.row(id).may & moved).any()) continue;
    state.stale_rows[id] = 0;
    propagate_sum(state, id, false);
  }
  state.ticks += count / 4;
}

}  // namespace mfd
