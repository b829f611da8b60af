#pragma once

#include <algorithm>
#include <list>

#include "mfd/exact/solve/tuning.hpp"

namespace mfd {

/// The solvers of a problem's parts. They take turns in slices of counted work, so that one hard
/// part starves no other. A solver has `is_done()`, and `advance(slice, budget)`.
template <typename Solver>
class Turns : public std::list<Solver> {
 public:
  bool is_done() const { return std::ranges::all_of(*this, &Solver::is_done); }

  /// One turn for each part that is open.
  void advance(Ticks slice, Budget& budget) {
    for (Solver& solver : *this) {
      if (!budget.expired() && !solver.is_done()) solver.advance(slice, budget);
    }
  }

  /// Rounds of growing slices, until all parts are done, time is up, or `is_enough()`.
  template <typename IsEnough>
  void run_until(const IsEnough& is_enough, Budget& budget,
                 tuning::Slices slices = tuning::slices) {
    for (Ticks slice = slices.first; !is_done() && !is_enough() && !budget.expired();
         slice = std::min(slice * slices.growth_percent / 100, tuning::longest_slice)) {
      advance(slice, budget);
      budget.spend(slices.round_cost);
    }
  }

  /// No new round starts after `most_ticks`.
  void run(Budget& budget, Ticks most_ticks = endless_ticks,
           tuning::Slices slices = tuning::slices) {
    run_until([&, start = budget.ticks()] { return budget.ticks() - start >= most_ticks; }, budget,
              slices);
  }
};

}  // namespace mfd
