#include "mfd/exact/solve/rounds.hpp"

#include <cassert>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/solve/tuning.hpp"

namespace mfd {

void Rounds::advance(Ticks ticks, Bounds& bounds, Budget& budget) {
  ticks_given_ += ticks;
  for (const Ticks stop = budget.ticks() + ticks; !bounds.closed() && budget.is_before(stop);) {
    ++steps_;
    if (annealing_) {
      anneal(bounds, budget);
    } else if (sweep_) {
      sweep(bounds, budget);
    } else if (is_reweighing_) {
      reweigh(stop - budget.ticks(), bounds, budget);
    } else if (candidate_) {
      polish(bounds, budget);
    } else {
      start_round(bounds);
    }
    assert(!candidate_ || candidate_->size() >= bounds.paths->size() ||
           decomposes(problem_, *candidate_));
    if (candidate_ && candidate_->size() < bounds.paths->size()) bounds.paths = candidate_;
  }
}

void Rounds::start_phase() {
  steps_ = last_gain_ = 0;
  annealing_.reset();
  sweep_.reset();
  is_reweighing_ = false;
}

void Rounds::start_round(const Bounds& bounds) {
  start_phase();
  const FlowGraph& graph = problem_.graph;
  // On a long graph, annealing seldom gets every edge right, so it has one round in sixteen.
  const bool anneals =
      graph.edge_count() < tuning::edges_per_path_when_long * bounds.lower || rounds_ % 16 == 6;
  const bool can_sweep = problem_.is_plain() && Sweep::can_take(graph);
  const bool can_reweigh = graph.is_exact() && !problem_.subpaths.empty() &&
                           Reweighing::can_take(problem_, bounds.paths->size());
  if (++rounds_ % tuning::rounds_per_cycle == 0 || !(anneals || can_sweep || can_reweigh)) {
    candidate_ = bounds.paths;
  } else if (!anneals && can_reweigh) {
    if (!reweighing_) reweighing_ = std::make_unique<Reweighing>(problem_, Random(random_.next()));
    is_reweighing_ = true;
  } else if (!anneals) {
    sweep_.emplace(graph, guess_weights(bounds), Random(random_.next()));
  } else {
    annealing_.emplace(graph, bounds.lower, Random(random_.next()));
    least_disorder_ = none;
  }
}

std::vector<Flow> Rounds::guess_weights(const Bounds& bounds) {
  if (bounds.paths->size() > bounds.lower * 3 / 2 || random_.below(2) == 0)
    return recurring_weights(problem_.graph, random_.below(bounds.lower * 5 / 2));
  Decomposition paths = *bounds.paths;
  sort_by_trust(paths, problem_.graph.edge_count(), random_);
  paths.resize(paths.size() - std::min(paths.size(), 2 + random_.below(3)));
  std::vector<Flow> weights;
  for (const WeightedPath& path : paths) weights.push_back(path.weight);
  return weights;
}

void Rounds::anneal(const Bounds& bounds, Budget& budget) {
  annealing_->sweep(budget);
  if (const std::size_t disorder = annealing_->disorder(); disorder < least_disorder_) {
    least_disorder_ = disorder;
    last_gain_ = steps_;
    fitting_ = annealing_->fitting_paths();
  }
  const std::size_t patience = tuning::is_far(bounds, ticks_given_) ? tuning::far_annealing_patience
                                                                    : tuning::annealing_patience;
  const bool ends = annealing_->adds_up() || steps_ >= last_gain_ + last_gain_ / 2 + patience;

  if (problem_.is_plain() ? last_gain_ == steps_
                          : ends || steps_ % tuning::sweeps_between_completions == 0) {
    std::optional<Decomposition> paths = complete(problem_, fitting_, budget);
    if (paths && (!candidate_ || paths->size() <= candidate_->size()))
      candidate_ = std::move(paths);
  }
  if (ends) start_phase();
}

void Rounds::sweep(const Bounds& bounds, Budget& budget) {
  candidate_ = sweep_->step(budget);
  if (candidate_ || sweep_->path_count() > bounds.paths->size() + 1) start_phase();
}

void Rounds::reweigh(Ticks ticks, const Bounds& bounds, Budget& budget) {
  const Outcome outcome = reweighing_->advance(*bounds.paths, ticks, budget);
  if (outcome == Outcome::found) candidate_ = as_paths(problem_.graph, reweighing_->take_walks());
  if (outcome == Outcome::refuted) start_phase();
}

void Rounds::polish(const Bounds& bounds, Budget& budget) {
  const std::size_t before = candidate_->size();
  neighbourhood_.resolve_some(*candidate_, random_, budget);
  if (candidate_->size() < before) {
    last_gain_ = steps_;
  } else if (steps_ >= last_gain_ + (candidate_->size() <= bounds.paths->size() + 1
                                         ? tuning::patience_near_the_best
                                         : tuning::polishing_patience)) {
    candidate_.reset();
  }
}

}  // namespace mfd
