#include "mfd/exact/search/search.hpp"

#include <algorithm>
#include <cassert>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/search/side_by_side.hpp"
#include "mfd/exact/search/tuning.hpp"

namespace mfd {

// A branch gets enough work to dwarf the cost of handing it to a thread and replaying its choices.
Ticks Search::ticks_per_branch() const {
  std::size_t depth = 0;
  for (const Branch& branch : branches_) depth = std::max(depth, branch.size());
  return std::max<Ticks>(400'000, 16 * depth * model_.rows.size());
}

Outcome Search::advance(Ticks ticks, Budget& budget) {
  assert(!branches_.empty());
  const Ticks stop = budget.ticks() + ticks;
  Outcome outcome = Outcome::paused;
  do {
    const Ticks each = ticks_per_branch();
    split_branches(std::min<std::size_t>(tuning::most_branches, ticks / each));
    if (branches_.size() > 1) {
      outcome = run_round(each, budget);
    } else {
      outcome = explore({model_, k_, cases_, branches_.front(), failures_,
                         std::min(ticks, 4 * each), budget, found_, exclusion_});
    }
  } while (outcome == Outcome::paused && budget.is_before(stop));
  assert(outcome != Outcome::found || (found_.size() == k_ && decomposes(model_.problem, found_)));
  return outcome;
}

// The shallowest open choice has the most below it.
void Search::split_branches(std::size_t wanted) {
  while (branches_.size() < wanted) {
    Branch* widest = nullptr;
    std::ptrdiff_t depth = 0;
    for (Branch& branch : branches_) {
      const auto open = std::ranges::find_if(branch, &Choice::open);
      if (open == branch.end() || (widest != nullptr && open - branch.begin() >= depth)) continue;
      widest = &branch;
      depth = open - branch.begin();
    }
    if (widest == nullptr) return;
    widest->begin()[depth].open = false;
    Branch other(widest->begin(), widest->begin() + depth + 1);
    other.back().flipped = !other.back().flipped;
    branches_.push_back(std::move(other));
  }
}

Outcome Search::run_round(Ticks ticks_each, Budget& budget) {
  struct BranchRun {
    FailureCounts failures;
    Outcome outcome = Outcome::paused;
    Decomposition found;
  };
  std::vector<BranchRun> runs(branches_.size(), {failures_, Outcome::paused, {}});
  run_side_by_side(runs.size(), budget, [&](std::size_t index, Budget& own) {
    BranchRun& run = runs[index];
    run.outcome = explore({model_, k_, cases_, branches_[index], run.failures, ticks_each, own,
                           run.found, exclusion_});
  });

  const FailureCounts before = failures_;
  std::vector<Branch> remaining;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    BranchRun& run = runs[index];
    for (RowId id = 0; id < failures_.size(); ++id) failures_[id] += run.failures[id] - before[id];
    if (run.outcome == Outcome::paused) remaining.push_back(std::move(branches_[index]));
    if (run.outcome == Outcome::found && found_.empty()) found_ = std::move(run.found);
  }

  branches_ = std::move(remaining);
  if (!found_.empty()) return Outcome::found;
  return branches_.empty() ? Outcome::refuted : Outcome::paused;
}

}  // namespace mfd
