#include "mfd/solve/prover.hpp"

#include <algorithm>

#include "mfd/solve/split_problem.hpp"

namespace mfd {

bool Prover::advance(Ticks ticks, Budget& budget) {
  // The first slice of search closes most parts.
  if (std::exchange(has_begun_, true) && problem_.graph.is_exact()) {
    if (!cut_pairs_) cut_pairs_.emplace(problem_.graph, budget);
    bounds_.raise(cut_pairs_->advance(bounds_.lower, ticks / 2, budget), Proof::bound);
  }
  for (const Ticks stop = budget.ticks() + ticks;
       !bounds_.closed() && budget.ticks() < stop && !budget.expired();) {
    if (!SearchModel::can_search(problem_, bounds_.lower)) return false;
    if (!model_) {
      model_.emplace(problem_, budget);
      failures_.assign(model_->rows.size(), 1);
    }
    if (!search_ || k_ != bounds_.lower) search_.emplace(*model_, k_ = bounds_.lower, failures_);
    if (auto cases = cut_pairs_ ? cut_pairs_->better_cases(k_, ticks / 2, budget) : std::nullopt)
      search_->restart(std::move(*cases));
    const Outcome outcome = search_->advance(stop - std::min(stop, budget.ticks()), budget);
    if (outcome == Outcome::found) bounds_.offer(search_->take_paths());
    if (outcome == Outcome::refuted) bounds_.raise(k_ + 1, Proof::search);
  }
  return true;
}

Bounds solve_briefly(const Problem& problem, const Decomposition* known, Ticks ticks_per_edge,
                     Budget& budget) {
  SplitProblem split(problem);
  split.run_greedy(budget);  // first, so that a tie moves on to other paths
  if (known != nullptr) split.deal(*known);
  split.run_bounds(budget);
  budget.spend(2000 + 30 * Ticks{problem.graph.edge_count()});
  for (std::size_t part = 0; part < split.part_count(); ++part) {
    const Ticks ticks = ticks_per_edge * split.problem(part).graph.edge_count();
    Prover prover(split.problem(part), split.bounds(part));
    prover.advance(ticks / 4, budget);
    if (!split.bounds(part).closed()) prover.advance(ticks - ticks / 4, budget);
  }
  Bounds found;
  split.report_bound(found);
  std::move(split).report_paths(found);
  return found;
}

}  // namespace mfd
