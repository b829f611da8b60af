#pragma once

#include "mfd/exact/search/state.hpp"

namespace mfd {

/// The weights on a row sum to a value in its range. The slack on either side narrows the weights,
/// bars paths that are too heavy, and forces paths without which the sum falls short.
/// One object treats one block of rows, a lane for each.
template <typename State>
class BlockSums {
 public:
  using Vector = typename State::Vector;
  using Int = typename State::Int;
  using Word = typename State::Word;

  /// `full` marks the rows that can get no more paths than they are known to need.
  [[gnu::always_inline]] static void propagate(State& state, std::size_t first_row, Vector full) {
    BlockSums sums(state, first_row);
    sums.add_up();
    sums.bar_misfits(full);
    if (const unsigned broken = (sums.room_ | sums.spare_).signs())
      return state.fail(first_row + std::countr_zero(broken));
    sums.force_needed();
    sums.narrow_weights();
  }

 private:
  BlockSums(State& state, std::size_t first_row) : state_(state), first_(first_row) {}

  Vector must(std::size_t word) const { return Vector::load(state_.must(word) + first_); }
  Vector may(std::size_t word) const { return Vector::load(state_.may(word) + first_); }

  /// Calls visit(path, its bit in every lane, the lanes whose set has it) for the chosen paths.
  template <typename Visit>
  [[gnu::always_inline]] void for_paths(std::size_t word, Vector sets, Word chosen, Visit visit) {
    state_.ticks += 2 * std::popcount(chosen);
    for (; chosen != 0; chosen &= chosen - 1) {
      const Vector bit = Vector::all(static_cast<Int>(chosen & (~chosen + 1)));
      visit(State::first_path(word, chosen), bit, sets.has(bit));
    }
  }

  [[gnu::always_inline]] void add_up() {
    for (std::size_t word = 0; word < state_.words(); ++word) {
      const Vector bound = must(word);
      for_paths(word, bound, bound.union_of_all(), [&](std::size_t path, Vector, Vector on) {
        room_ = room_ - (on & Vector::all(state_.low[path]));
        shortfall_ = shortfall_ - (on & Vector::all(state_.high[path]));
        paths_ = paths_ - on;
      });
      const Vector open = may(word).without(bound);
      for_paths(word, open, open.union_of_all(), [&](std::size_t path, Vector, Vector on) {
        const Vector low = on.select(Vector::all(state_.low[path]), Vector::all(State::endless));
        second_lightest_ = second_lightest_.min(lightest_.max(low));
        lightest_ = lightest_.min(low);
      });
    }
  }

  // A path that cannot make up the shortfall alone needs room for a second one.
  [[gnu::always_inline]] void bar_misfits(Vector full) {
    const Vector zero = Vector::all(0);
    const Vector vacancies =
        full.select(Vector::load(state_.needed + first_) - paths_, Vector::all(State::endless));
    const Vector room_for_one = (vacancies > zero) & room_;
    const Vector room_for_two = (vacancies > Vector::all(1)) & room_;
    Vector offered = zero;
    Vector one_may_do = zero;
    for (std::size_t word = 0; word < state_.words(); ++word) {
      const Vector open = may(word).without(must(word));
      Vector barred = open;
      for_paths(word, open, open.union_of_all(), [&](std::size_t path, Vector bit, Vector on) {
        const Vector low = Vector::all(state_.low[path]);
        const Vector high = Vector::all(state_.high[path]);
        const Vector partner = (low == lightest_).select(second_lightest_, lightest_);
        const Vector fits_alone = on.without((low > room_for_one) | (shortfall_ > high));
        const Vector fits = fits_alone | on.without(low + partner > room_for_two);
        const Vector share = fits & high.min(room_);
        offered = offered + share;
        heaviest_ = heaviest_.max(share);
        one_may_do = one_may_do | fits_alone;
        barred = barred.without(fits & bit);
      });
      may(word).without(barred).store(state_.may(word) + first_);
      announce(word, barred);
    }
    spare_ = offered - shortfall_;
    spare_left_ = (vacancies == Vector::all(1)).select(heaviest_, offered) - shortfall_;

    const Vector needs_one = shortfall_ > zero;
    const Vector needs_two = needs_one.without(one_may_do);
    const Vector needs_three = shortfall_ > heaviest_ + heaviest_;
    const Vector least = paths_ - needs_one - needs_two - needs_three;
    least.max(Vector::load(state_.needed + first_)).store(state_.needed + first_);
    room_left_ = room_ - (needs_one & lightest_) - (needs_two & second_lightest_);
  }

  [[gnu::always_inline]] void force_needed() {
    if ((heaviest_ > spare_).signs() == 0) return;
    for (std::size_t word = 0; word < state_.words(); ++word) {
      const Vector open = may(word).without(must(word)) & (room_ > spare_);
      Vector forced = Vector::all(0);
      for_paths(word, open, open.union_of_all(), [&](std::size_t path, Vector bit, Vector on) {
        forced = forced | (on & bit & (Vector::all(state_.high[path]) > spare_));
      });

      (must(word) | forced).store(state_.must(word) + first_);
      announce(word, forced);
      // These rows' slack is out of date, and the next round will see to them.
      unforced_ = unforced_ & (forced == Vector::all(0));
    }
  }

  [[gnu::always_inline]] void narrow_weights() {
    for (std::size_t word = 0; word < state_.words(); ++word) {
      const Vector bound = must(word) & unforced_;
      for_paths(word, bound, bound.union_of_all() & state_.unfixed[word],
                [&](std::size_t path, Vector, Vector on) {
                  const Int low = state_.low[path];
                  const Int high = state_.high[path];
                  const unsigned tight =
                      (on & (Vector::all(high - low) > room_left_.min(spare_left_))).signs();
                  if (tight == 0) return;
                  const Vector endless = Vector::all(State::endless);
                  state_.bound(path, high - on.select(spare_left_, endless).least(),
                               low + on.select(room_left_, endless).least(),
                               first_ + std::countr_zero(tight));
                });
    }
  }

  [[gnu::always_inline]] void announce(std::size_t word, Vector changed) {
    for (unsigned rows = ~(changed == Vector::all(0)).signs() & ((1U << block_rows) - 1); rows != 0;
         rows &= rows - 1) {
      state_.touch(word, first_ + std::countr_zero(rows), 1);
    }
  }

  State& state_;
  std::size_t first_;
  /// The most that the open paths may add, and the least that they have to.
  Vector room_ = Vector::load(state_.row_high() + first_);
  Vector shortfall_ = Vector::load(state_.row_low() + first_);
  /// How far the greatest possible sum passes the low end.
  Vector spare_{};
  /// `spare_` and `room_`, given how many open paths can come at most, and how many are sure to.
  Vector spare_left_{};
  Vector room_left_{};
  Vector paths_{};
  Vector lightest_ = Vector::all(State::endless);
  Vector second_lightest_ = lightest_;
  Vector heaviest_{};

  Vector unforced_ = Vector::all(-1);
};

/// `full` has -1 for each row that can get no more paths than it is known to need, else 0.
template <typename State>
void propagate_sums(State& state, const typename State::Int* full,
                    std::vector<typename State::Word>& moved) {
  using Vector = typename State::Vector;
  for (std::size_t word = 0; word < state.words(); ++word)
    moved[word] = std::exchange(state.moved[word], 0);
  for (std::size_t first = 0; first < state.model.sum_rows && !state.failed; first += block_rows) {
    auto stale = std::exchange(state.stale_blocks[first / block_rows], 0);
    for (std::size_t word = 0; word < state.words() && stale == 0; ++word) {
      stale = Vector::load(state.may(word) + first).union_of_all() & moved[word];
    }
    state.ticks += stale != 0 ? 12 : 2;
    if (stale != 0) BlockSums<State>::propagate(state, first, Vector::load(full + first));
  }
}

}  // namespace mfd
