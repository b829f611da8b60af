#include "mfd/exact/solve/schedule.hpp"

#include "mfd/exact/bound/funnels.hpp"
#include "mfd/exact/reduce/joins.hpp"
#include "mfd/exact/solve/guess.hpp"

namespace mfd {

struct PartSolver::DerivedProblem {
  DerivedProblem(FlowGraph graph, const Bounds& known, const PartSolver& parent, Budget& budget)
      : problem{std::move(graph), {}}, split(problem) {
    split.run_greedy(budget);
    split.share_bound(known);
    split.run_bounds(budget);
    parts = open_parts(split, parent.context_, parent.depth_ + 1);
  }

  Problem problem;
  SplitProblem split;
  Turns<PartSolver> parts;
};

void PartSolver::advance(Ticks slice, Budget& budget) {
  if (ticks_given_ == 0) {
    guess(budget);
    if (is_done()) return;
    derive_problems(budget);
    prover_.emplace(problem_, bounds_);
    improver_.emplace(problem_, bounds_);
  }
  if (joined_) {
    joined_->parts.advance(slice, budget);
    joined_->split.report_bound(bounds_);
    joined_->split.report_paths(bounds_);
  } else {
    raise_bound(slice, budget);
    slice = std::min(tuning::longest_slice, slice * dive_factor(problem_.graph, bounds_.lower));
    search(slice, budget);
  }
  ticks_given_ += slice;
  if (!is_done()) return;
  // The other parts may need the memory.
  prover_.reset();
  improver_.reset();
  joined_.reset();
  relaxed_.reset();
}

// A guess costs less than one dive of the search, except on small graphs.
void PartSolver::guess(Budget& budget) {
  if (!problem_.is_plain() || dive_factor(problem_.graph, bounds_.lower) == 1) return;
  if (auto guessed = guess_by_joins(problem_.graph, budget)) bounds_.offer(std::move(*guessed));
}

void PartSolver::derive_problems(Budget& budget) {
  if (depth_ == tuning::deepest_derivation || !problem_.is_plain()) return;
  if (auto joined = join_equal_edges(problem_.graph)) {
    joined_ = std::make_shared<DerivedProblem>(std::move(*joined), bounds_, *this, budget);
  } else if (auto relaxed = drop_funnels(problem_.graph)) {
    relaxed_ = std::make_shared<DerivedProblem>(std::move(*relaxed), Bounds{}, *this, budget);
  }
}

void PartSolver::raise_bound(Ticks slice, Budget& budget) {
  if (!relaxed_) return;
  relaxed_->parts.advance(provers_share(slice), budget);
  relaxed_->split.report_bound(bounds_);
  if (relaxed_->split.path_count() <= bounds_.lower) relaxed_.reset();  // it has no more to give
}

// Across a wide gap, it is nearly always the paths that are too many.
Ticks PartSolver::provers_share(Ticks slice) const {
  return tuning::is_far(bounds_, ticks_given_) && !context_.serves_walks ? slice / 10 : slice;
}

Ticks PartSolver::improvers_share(Ticks slice) const {
  if (context_.favours_improver && ticks_given_ > tuning::ticks_before_improver_leads) return slice;
  if (bounds_.lower <= tuning::few_paths && ticks_given_ < tuning::head_start) return slice / 12;
  if (!improver_->is_stalled()) return slice;
  // Paths that are one above the bound are mostly minimal already, so the improver gets less time.
  return slice / (bounds_.paths->size() == bounds_.lower + 1 ? 6 : 2);
}

void PartSolver::search(Ticks slice, Budget& budget) {
  // Even where the improver leads, the prover gets its first turns in full: they close most parts.
  const bool is_brief =
      context_.favours_improver && ticks_given_ > tuning::ticks_before_improver_leads;
  if (!prover_->advance(is_brief ? slice / 10 : provers_share(slice), budget))
    context_.obstacle = too_large_for_search;
  if (!bounds_.closed()) improver_->advance(improvers_share(slice), budget);
}

Turns<PartSolver> open_parts(SplitProblem& split, SolveContext& context, int depth) {
  Turns<PartSolver> parts;
  for (std::size_t part = 0; part < split.part_count(); ++part) {
    if (!split.bounds(part).closed())
      parts.emplace_back(split.problem(part), split.bounds(part), context, depth);
  }
  return parts;
}

void narrow_gaps(SplitProblem& split, Budget& budget) {
  Ticks size = 0;
  SolveContext context;
  for (std::size_t part = 0; part < split.part_count(); ++part) {
    size += split.bounds(part).paths->size() * split.problem(part).graph.edge_count();
    // Intervals weaken the search more than the annealing, but that takes longer too.
    context.favours_improver |= !split.problem(part).graph.is_exact();
  }
  open_parts(split, context)
      .run(budget, tuning::heuristic_ticks(context.favours_improver ? 2 * size : size));
}

}  // namespace mfd
