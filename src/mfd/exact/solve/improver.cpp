#include "mfd/exact/solve/improver.hpp"

#include "mfd/exact/search/side_by_side.hpp"
#include "mfd/exact/solve/tuning.hpp"

namespace mfd {

void Improver::advance(Ticks ticks, Budget& budget) {
  // Each doubling waits for sixteen times the work, so that a search mostly finishes its rounds.
  std::size_t wanted = 1;
  for (Ticks due = tuning::ticks_before_second_improver;
       due <= ticks_spent_ && wanted < tuning::most_improvers; due *= 16)
    wanted *= 2;
  while (searches_.size() < wanted) searches_.emplace_back(problem_, Random(random_.next()));

  const Ticks before = budget.ticks();
  const std::size_t paths_before = bounds_.paths->size();
  std::vector<Bounds> found(wanted, bounds_);
  run_side_by_side(wanted, budget, [&](std::size_t index, Budget& own) {
    searches_[index].advance(ticks / wanted, found[index], own);
  });
  for (Bounds& each : found) bounds_.offer(std::move(*each.paths));
  ticks_spent_ += budget.ticks() - before;
  if (bounds_.paths->size() < paths_before) ticks_at_last_gain_ = ticks_spent_;
}

}  // namespace mfd
