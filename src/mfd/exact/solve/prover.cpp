#include "mfd/exact/solve/prover.hpp"

#include <algorithm>
#include <cassert>

#include "mfd/core/graph/paths.hpp"

namespace mfd {

bool Prover::advance(Ticks ticks, Budget& budget) {
  bounds_.raise(setup_.try_cuts(bounds_.lower, ticks / 2, budget), Proof::bound);
  for (const Ticks stop = budget.ticks() + ticks; !bounds_.closed() && budget.is_before(stop);) {
    const SearchModel* const model = setup_.model(bounds_.lower, budget);
    if (model == nullptr) return false;
    failures_.resize(model->rows.size(), 1);
    if (!search_ || k_ != bounds_.lower) search_.emplace(*model, k_ = bounds_.lower, failures_);
    if (auto cases = setup_.better_cases(k_, ticks / 2, budget))
      search_->restart(std::move(*cases));
    const Outcome outcome = search_->advance(stop - std::min(stop, budget.ticks()), budget);
    if (outcome == Outcome::found) bounds_.offer(search_->take_paths());
    if (outcome == Outcome::refuted) bounds_.raise(k_ + 1, Proof::search);
  }
  return true;
}

void prove_briefly(const Problem& problem, Bounds& bounds, std::initializer_list<Ticks> turns,
                   Budget& budget) {
  Prover prover(problem, bounds);
  for (const Ticks ticks_per_edge : turns) {
    prover.advance(ticks_per_edge * problem.graph.edge_count(), budget);
    if (bounds.closed()) return;
  }
}

Bounds solve_briefly(const Problem& problem, const Decomposition* known, Ticks ticks_per_edge,
                     Budget& budget) {
  SplitProblem split(problem);
  split.run_greedy(budget);  // first, so that a tie moves on to other paths
  if (known != nullptr) split.distribute(*known);
  split.run_bounds(budget);
  budget.spend(2000 + 30 * Ticks{problem.graph.edge_count()});
  for (std::size_t part = 0; part < split.part_count(); ++part)
    prove_briefly(split.problem(part), split.bounds(part),
                  {ticks_per_edge / 4, ticks_per_edge - ticks_per_edge / 4}, budget);
  Bounds found;
  split.report_bound(found);
  std::move(split).report_paths(found);
  assert(found.lower <= found.paths->size() && decomposes(problem, *found.paths));
  return found;
}

}  // namespace mfd
