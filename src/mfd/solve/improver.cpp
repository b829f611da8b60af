#include "mfd/solve/improver.hpp"

#include "mfd/graph/paths.hpp"

namespace mfd {

namespace {

/// One round in so many polishes the best paths. The others anneal, which
/// needs an exact flow without subpaths.
constexpr std::size_t rounds_per_cycle = 4;
// How many steps without a gain end a phase.
constexpr std::size_t annealing_patience = 100;
constexpr std::size_t polishing_patience = 8;

}  // namespace

void Improver::advance(Ticks ticks, Budget& budget) {
  if (rounds_ == 0) start_round();
  for (const Ticks stop = budget.ticks() + ticks;
       !bounds_.closed() && budget.ticks() < stop && !budget.expired();) {
    const Ticks before = budget.ticks();
    ++steps_;
    annealing_ ? anneal(budget) : polish(budget);
    ticks_spent_ += budget.ticks() - before;
  }
}

void Improver::start_round() {
  steps_ = last_gain_ = 0;
  candidate_ = *bounds_.paths;
  if (++rounds_ % rounds_per_cycle == 0 || !problem_.is_plain()) return;
  annealing_.emplace(problem_.graph, bounds_.lower, Random(random_.next()));
  candidate_.clear();
  least_disorder_ = none;
}

void Improver::anneal(Budget& budget) {
  annealing_->sweep(budget);
  if (const std::size_t disorder = annealing_->disorder(); disorder < least_disorder_) {
    least_disorder_ = disorder;
    last_gain_ = steps_;
    Decomposition paths = annealing_->complete(budget);
    if (candidate_.empty() || paths.size() <= candidate_.size()) candidate_ = std::move(paths);
    offer_candidate();
  }
  if (!annealing_->adds_up() && steps_ < last_gain_ + last_gain_ / 2 + annealing_patience) return;
  annealing_.reset();
  steps_ = last_gain_ = 0;
}

void Improver::polish(Budget& budget) {
  const std::size_t before = candidate_.size();
  neighbourhood_.resolve_some(candidate_, random_, budget);
  if (candidate_.size() < before) last_gain_ = steps_;
  offer_candidate();
  if (steps_ >= last_gain_ + polishing_patience) start_round();
}

void Improver::offer_candidate() {
  if (candidate_.size() >= bounds_.paths->size()) return;
  bounds_.paths = candidate_;
  ticks_at_last_gain_ = ticks_spent_;
}

}  // namespace mfd
