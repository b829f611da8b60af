#include "mfd/exact/search/walk_search.hpp"

#include <cassert>

#include "mfd/exact/search/tuning.hpp"

namespace mfd {

WalkSearch::WalkSearch(const Problem& problem, std::vector<WalkSlot> slots, FailureCounts& failures,
                       std::uint64_t seed)
    : state_(problem, std::move(slots)),
      failures_(failures),
      chooser_(state_, failures),
      random_(seed) {
  failures.resize(state_.weight_row() + 1, 1);
  for (const WalkSlot& slot : state_.slots) is_alike_.push_back(slot.is_alike ? 1 : 0);
  restart();
}

bool WalkSearch::can_search(const Problem& problem, std::size_t k) {
  constexpr std::size_t most_ranges = 30'000'000;
  Flow heaviest = 1;
  for (const Edge& edge : problem.graph.edges()) heaviest = std::max(heaviest, edge.low);
  return k * (problem.graph.edge_count() + problem.subpaths.size()) <= most_ranges &&
         FlowSum{heaviest} * k < WalkState::largest_total;
}

Outcome WalkSearch::advance(Ticks ticks, Budget& budget) {
  const Ticks stop = budget.ticks() + ticks;
  if (!std::exchange(has_begun_, true)) holds_ = state_.propagate(budget, true);
  while (holds_ || !levels_.empty()) {
    if (!budget.is_before(stop)) return Outcome::paused;
    bool is_leaf = false;
    if (!holds_) {
      if (state_.culprit != none) ++failures_[state_.culprit];
      --failures_left_ == 0 ? restart() : take_other_side();
    } else if (const std::optional<WalkChoice> choice = chooser_.choose()) {
      descend(*choice);
    } else {
      is_leaf = true;
    }
    holds_ = state_.propagate(budget, is_leaf);
    if (holds_ && is_leaf) return Outcome::found;
  }
  return Outcome::refuted;
}

void WalkSearch::narrow(const WalkChoice& choice, std::uint32_t walk, bool above) {
  state_.narrow(choice.row, walk, above ? choice.last_below + 1 : 0,
                above ? flow_ceiling : choice.last_below);
}

void WalkSearch::descend(const WalkChoice& choice) {
  // Neither side may be empty, or the search would not end.
  assert(state_.row(choice.row)[choice.walk].low <= choice.last_below &&
         choice.last_below < state_.row(choice.row)[choice.walk].high);
  levels_.push_back(
      {choice, state_.mark(), chooser_.open_rows(), std::exchange(is_alike_[choice.walk], 0) != 0});
  narrow(choice, choice.walk, choice.above);
}

WalkSearch::Level WalkSearch::undo_level() {
  const Level level = levels_.back();
  levels_.pop_back();
  state_.restore(level.mark);
  chooser_.reopen(level.open_rows);
  if (level.singled_out) is_alike_[level.choice.walk] = 1;
  return level;
}

// Walks that no choice has told apart can trade places. So if one of them cannot be on the first
// side, none can, and they stay alike.
void WalkSearch::take_other_side() {
  const Level level = undo_level();
  chooser_.insist_on(level.choice.row);
  for (std::uint32_t walk = 0; walk < state_.k; ++walk) {
    if (walk == level.choice.walk || (level.singled_out && is_alike_[walk] != 0))
      narrow(level.choice, walk, !level.choice.above);
  }
}

// What was refuted at the root stays so.
void WalkSearch::restart() {
  while (!levels_.empty()) undo_level();
  chooser_.restart(random_);
  if (short_runs_left_ > 0) {
    --short_runs_left_;
    failures_left_ = tuning::short_run;
  } else {
    failures_left_ = long_run_ += long_run_ / 2 + tuning::short_run;
    short_runs_left_ = long_run_ / tuning::short_run;
  }
}

CountedWalks WalkSearch::walks() const {
  CountedWalks walks(state_.k);
  for (std::size_t walk = 0; walk < state_.k; ++walk) {
    walks[walk].weight = state_.weights()[walk].low;
    for (EdgeId id = 0; id < state_.graph.edge_count(); ++id) {
      assert(state_.row(id)[walk].low == state_.row(id)[walk].high);
      if (state_.row(id)[walk].low > 0) walks[walk].uses.push_back({id, state_.row(id)[walk].low});
    }
  }
  return walks;
}

std::vector<WalkSlot> slots_for_any_walks(std::size_t k, const std::vector<EdgeId>& anchors) {
  std::vector<WalkSlot> slots(k);
  for (std::size_t walk = 0; walk < k; ++walk) {
    slots[walk].leads = walk < anchors.size();
    slots[walk].is_alike = !slots[walk].leads;
    if (slots[walk].leads) slots[walk].pinned = {anchors[walk]};
  }
  return slots;
}

std::vector<WalkSlot> slots_for_feasibility(const Problem& problem) {
  FlowSum units = 0;
  for (const EdgeId id : problem.graph.out(FlowGraph::source)) units += problem.graph.edge(id).high;
  std::vector<WalkSlot> slots;
  for (std::size_t index = 0; index < problem.subpaths.size() && index < units; ++index)
    slots.push_back({.weight = {1, 1}, .starts = {0, 1}, .first_subpath = index});
  slots.push_back({.weight = {1, 1}, .starts = {0, flow_ceiling}});
  return slots;
}

}  // namespace mfd
