#include "mfd/solve/walk_part.hpp"

#include "mfd/bound/anchors.hpp"
#include "mfd/graph/paths.hpp"
#include "mfd/solve/walk_solver.hpp"

namespace mfd {
namespace {

/// What other walks have to carry and contain, beside these.
Problem left_by(const Problem& problem, const CountedWalks& kept, Budget& budget) {
  std::vector<Edge> edges = problem.graph.edges();
  for (const CountedWalk& walk : kept) {
    for (const Use& use : walk.uses) {
      edges[use.edge].low = std::max<Flow>(0, edges[use.edge].low - walk.weight * use.count);
      edges[use.edge].high -= walk.weight * use.count;
    }
  }
  Problem left{sorted_by_components({problem.graph.node_count(), std::move(edges)}), {}};
  for (const Subpath* subpath : unmet_subpaths(problem, edges_of(kept), budget))
    left.subpaths.push_back(*subpath);
  budget.spend(5000 + 100 * Ticks{problem.graph.edge_count()});
  return left;
}

}  // namespace

WalkPart::WalkPart(const Problem& problem, CountedWalks walks, bool improves, Budget& budget)
    : problem_(problem),
      walks_(std::move(walks)),
      improves_(improves),
      condensation_(problem),
      split_(condensation_.problem()),
      search_(problem) {
  if (!problem.needs_a_path()) walks_.clear();
  split_.run_greedy(budget);
  split_.deal(condensation_.project(walks_));
  split_.run_bounds(budget);
  split_.report_bound(bounds_);
}

void WalkPart::advance(Ticks slice, Budget& budget) {
  if (!turns_) turns_.emplace(split_);
  if (split_.path_count() > bounds_.lower) turns_->advance(slice, budget);
  split_.report_bound(bounds_);
  if (!closed()) lift(slice, budget);
  if (!closed() && !problem_.graph.is_acyclic()) prove(slice, budget);
  if (!closed() && !problem_.graph.is_acyclic() && improves_) improve(slice, budget);
}

// Failing to lift proves nothing, as the condensation may have other minima.
void WalkPart::lift(Ticks slice, Budget& budget) {
  if (!condensed_.paths || split_.path_count() < condensed_.paths->size()) {
    split_.report_paths(condensed_);
    lifts_refuted_ = 0;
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
  for (; lifts_refuted_ < 2; ++lifts_refuted_) {
    std::vector<WalkSlot> slots;
    for (const WeightedPath& path : paths) {
      slots.push_back({.weight = {path.weight, path.weight}, .pinned = path.route});
      if (lifts_refuted_ > 0) slots.back().pinned.resize(1);
    }
    if (search(slots, slice, budget) != Outcome::refuted) return;
  }
}

void WalkPart::prove(Ticks slice, Budget& budget) {
  if (!anchors_) {
    // No walk uses two edges of an antichain of the condensation.
    anchors_ = edge_anchors(condensation_.problem().graph, budget).edges;
    for (EdgeId& id : *anchors_) id = condensation_.original_edge(id);
    bounds_.raise(anchors_->size(), Proof::bound);
  }
  for (const Ticks stop = budget.ticks() + slice; !closed() && budget.ticks() < stop;) {
    if (search(slots_for_any_walks(bounds_.lower, *anchors_), slice, budget) != Outcome::refuted)
      return;
    bounds_.raise(bounds_.lower + 1, Proof::search);
  }
}

// Half of the work goes into short runs, which find solutions, and half into one long run, which
// is what a refutation needs.
Outcome WalkPart::search(const std::vector<WalkSlot>& slots, Ticks slice, Budget& budget) {
  if (!search_.can_search(slots.size())) return Outcome::paused;
  const Ticks dive = search_.ticks_for_a_dive(slots.size());
  Outcome outcome = Outcome::paused;
  for (Ticks left = slice / 2; outcome == Outcome::paused && left >= dive && !budget.expired();
       left -= dive)
    outcome = search_.run(slots, dive, budget);
  if (outcome == Outcome::paused && !budget.expired())
    outcome = search_.run(slots, dive + slice / 2, budget);
  if (outcome == Outcome::found) walks_ = search_.take_walks();
  return outcome;
}

// The number taken grows while their problem is solved in time, and shrinks when it is not.
void WalkPart::improve(Ticks slice, Budget& budget) {
  constexpr float step = 1.1F;
  for (const Ticks stop = budget.ticks() + 2 * slice;
       !closed() && walks_.size() > 2 && budget.ticks() < stop && !budget.expired();) {
    for (std::size_t at = walks_.size(); at > 1; --at)
      std::swap(walks_[at - 1], walks_[random_.below(at)]);
    // The lightest walk can take up most of what the others leave.
    if (random_.below(4) > 0)
      std::iter_swap(walks_.end() - 1, std::ranges::min_element(walks_, {}, &CountedWalk::weight));
    walks_taken_ = std::clamp(walks_taken_, 2.0F, static_cast<float>(walks_.size()) - 0.5F);
    const auto first_taken = walks_.end() - static_cast<std::ptrdiff_t>(walks_taken_);
    CountedWalks kept(walks_.begin(), first_taken);
    const CountedWalks taken(first_taken, walks_.end());

    const Problem left = left_by(problem_, kept, budget);
    WalkSolver solver(left, taken, false, budget);
    solver.take_turns(2 * search_.ticks_for_a_dive(taken.size()), budget);
    const CountedWalks found = solver.walks();
    if (!solver.closed()) walks_taken_ /= step;
    if (solver.closed() && found.size() == taken.size()) walks_taken_ *= step;
    kept.insert(kept.end(), found.begin(), found.end());
    walks_ = std::move(kept);
  }
}

}  // namespace mfd
