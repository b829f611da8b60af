#include "mfd/solve/search_engine.hpp"

namespace mfd {

bool SearchEngine::advance(Ticks ticks, Budget& budget) {
  if (!SearchModel::can_search(problem_, bounds_.paths->size())) return false;
  if (!model_) {
    model_.emplace(problem_, budget);
    failures_.assign(model_->rows.size(), 1);
  }
  for (const Ticks stop = budget.ticks() + ticks;
       !bounds_.closed() && budget.ticks() < stop && !budget.expired();) {
    if (!proof_ || proof_k_ != bounds_.lower)
      proof_.emplace(*model_, proof_k_ = bounds_.lower, failures_);
    const Outcome outcome = proof_->advance(stop - budget.ticks(), budget);
    if (outcome == Outcome::found) bounds_.offer(proof_->take_paths());
    if (outcome == Outcome::refuted) bounds_.raise(proof_k_ + 1, Proof::search);
  }
  return true;
}

}  // namespace mfd
