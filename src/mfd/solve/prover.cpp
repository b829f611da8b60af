#include "mfd/solve/prover.hpp"

namespace mfd {

bool Prover::advance(Ticks ticks, Budget& budget) {
  for (const Ticks stop = budget.ticks() + ticks;
       !bounds_.closed() && budget.ticks() < stop && !budget.expired();) {
    if (!SearchModel::can_search(problem_, bounds_.lower)) return false;
    if (!model_) {
      model_.emplace(problem_, budget);
      failures_.assign(model_->rows.size(), 1);
    }
    if (!search_ || k_ != bounds_.lower) search_.emplace(*model_, k_ = bounds_.lower, failures_);
    const Outcome outcome = search_->advance(stop - std::min(stop, budget.ticks()), budget);
    if (outcome == Outcome::found) bounds_.offer(search_->take_paths());
    if (outcome == Outcome::refuted) bounds_.raise(k_ + 1, Proof::search);
  }
  return true;
}

}  // namespace mfd
