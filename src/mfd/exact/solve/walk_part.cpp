#include "mfd/exact/solve/walk_part.hpp"

#include "mfd/exact/bound/anchors.hpp"
#include "mfd/exact/solve/tuning.hpp"

namespace mfd {

WalkPart::WalkPart(const Problem& problem, BoundsOf<CountedWalks>& bounds, Budget& budget)
    : problem_(problem),
      bounds_(bounds),
      walks_(bounds.paths.value()),
      condensation_(problem),
      split_(condensation_.problem()) {
  split_.run_greedy(budget);
  split_.distribute(condensation_.project(walks_));
  split_.run_bounds(budget);
  split_.report_bound(bounds_);
}

void WalkPart::advance(Ticks slice, Budget& budget) {
  if (!turns_) turns_ = open_parts(split_, context_);
  if (split_.path_count() > bounds_.lower) turns_->advance(slice, budget);
  split_.report_bound(bounds_);
  slice = std::min(tuning::longest_slice, 2 * slice * dive_factor(problem_.graph, bounds_.lower));
  if (!is_done()) lift(slice, budget);
  if (!is_done()) prove(slice, budget);
  if (!is_done() && ++turns_taken_ > tuning::turns_of_easy_graphs) improve(slice, budget);
}

// Failing to lift proves nothing, as the condensation may have other minima.
void WalkPart::lift(Ticks slice, Budget& budget) {
  if (!condensed_.paths || split_.path_count() < condensed_.paths->size()) {
    split_.report_paths(condensed_);
    lifts_refuted_ = 0;
    lifter_.reset();
  }
  Decomposition paths = *condensed_.paths;
  if (paths.size() >= walks_.size() || paths.size() < bounds_.lower) return;
  for (WeightedPath& path : paths) {
    for (EdgeId& id : path.route) id = condensation_.original_edge(id);
  }
  if (problem_.graph.is_acyclic()) {
    walks_ = counted(paths);
    return;
  }
  // First along the paths as they are; then only from where they start.
  for (; lifts_refuted_ < 2 && WalkSearch::can_search(problem_, paths.size()); ++lifts_refuted_) {
    std::vector<WalkSlot> slots;
    for (const WeightedPath& path : paths) {
      slots.push_back({.weight = {path.weight, path.weight}, .pinned = path.route});
      if (lifts_refuted_ > 0) slots.back().pinned.resize(1);
    }
    if (!lifter_) lifter_.emplace(problem_, std::move(slots), failures_);
    if (advance(lifter_, slice, budget) != Outcome::refuted) return;
  }
}

void WalkPart::prove(Ticks slice, Budget& budget) {
  if (!anchors_) {
    // No walk uses two edges of an antichain of the condensation.
    anchors_ = edge_anchors(condensation_.problem().graph, budget).edges;
    for (EdgeId& id : *anchors_) id = condensation_.original_edge(id);
    bounds_.raise(anchors_->size(), Proof::bound);
  }
  for (const Ticks stop = budget.ticks() + slice;
       !is_done() && !is_too_large() && budget.ticks() < stop;) {
    if (!prover_ || prover_->slot_count() != bounds_.lower)
      prover_.emplace(problem_, slots_for_any_walks(bounds_.lower, *anchors_), failures_);
    if (advance(prover_, slice, budget) != Outcome::refuted) return;
    bounds_.raise(bounds_.lower + 1, Proof::search);
  }
}

// Once reweighing stalls, the walks are mostly as few as can be. One above the bound, the proof's
// search looks for the same walks.
void WalkPart::improve(Ticks slice, Budget& budget) {
  if (!Reweighing::can_take(problem_, walks_.size())) return;
  if (!reweighing_.is_stalled()) slice *= tuning::reweighing_share;
  if (walks_.size() == bounds_.lower + 1) slice /= tuning::reweighing_share;
  for (const Ticks stop = budget.ticks() + slice; !is_done() && budget.is_before(stop);) {
    if (reweighing_.advance(edges_of(walks_), stop - budget.ticks(), budget) == Outcome::found)
      walks_ = reweighing_.take_walks();
  }
}

// A walk of weight 1 can take up any circulation, by going round as often as it takes. That is
// seldom what was meant, and may be too long to write.
void WalkPart::shorten(Budget& budget) {
  Flow most_passes = 0;
  for (const CountedWalk& walk : walks_) {
    for (const Use& use : walk.uses) {
      if (walk.weight == 1 || use.count > tuning::many_passes)
        most_passes = std::max(most_passes, use.count);
    }
  }
  if (!WalkSearch::can_search(problem_, walks_.size())) return;
  const Ticks ticks = std::min(tuning::longest_shortening,
                               20'000 + 100 * walks_.size() * problem_.graph.edge_count());
  for (Flow passes = 1; passes < most_passes && !budget.expired();
       passes *= passes < tuning::many_passes ? 2 : 16) {
    std::vector<WalkSlot> slots = slots_for_any_walks(walks_.size(), anchors_.value_or(Route{}));
    for (WalkSlot& slot : slots) slot.most_passes = passes;
    std::optional<WalkSearch> search(std::in_place, problem_, std::move(slots), failures_);
    if (advance(search, ticks, budget) == Outcome::found) return;
  }
}

Outcome WalkPart::advance(std::optional<WalkSearch>& search, Ticks slice, Budget& budget) {
  const Outcome outcome = search->advance(slice, budget);
  if (outcome == Outcome::found) walks_ = search->walks();
  if (outcome != Outcome::paused) search.reset();
  return outcome;
}

}  // namespace mfd
