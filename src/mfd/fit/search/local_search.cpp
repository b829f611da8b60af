#include "mfd/fit/search/local_search.hpp"

#include <cassert>
#include <cmath>
#include <mutex>

#include "mfd/exact/search/side_by_side.hpp"
#include "mfd/fit/search/flips.hpp"

namespace mfd {

LocalSearch::LocalSearch(const FitProblem& problem, const Loss& loss, std::size_t most_paths,
                         Budget& budget)
    : problem_(problem),
      profile_(loss.profile),
      most_paths_(most_paths),
      budget_(budget),
      routes_(problem),
      rerouter_(problem, budget),
      exchanger_(problem.graph, budget),
      current_(problem, loss),
      best_(current_),
      trial_(current_),
      spare_(current_) {}

Ticks LocalSearch::usual_work() const {
  const Ticks chains = problem_.chains.size();
  // Cycles and constraints make each step dearer.
  const Ticks factor = problem_.graph.is_acyclic() && problem_.constraints.empty() ? 1 : 6;
  // If the search starts with many paths, more work for each chain would cost too much.
  const Ticks for_each_chain =
      (first_paths_ <= 16 ? profile_ : SearchProfile()).work_for_each_chain;
  return factor * std::min<Ticks>(55'000 * chains, 20'000'000) + for_each_chain * chains +
         tuning::passes_over_reads * std::max<Ticks>(current_.size(), 4) * best_.ticks_for_reads();
}

/// A new path starts with the most that it can weigh and still overfill none of its measured
/// chains.
double LocalSearch::first_weight(const Mixture& mixture, const Uses& uses) const {
  double weight = INFINITY;
  for (const auto& [chain, count] : problem_.on_one_strand(uses)) {
    if (!problem_.chains[chain].weights.empty())
      weight = std::min(weight, (problem_.chains[chain].mean - mixture.load(chain).weight) / count);
  }
  return std::max(std::isinf(weight) ? 0 : weight, mixture.loss().least_weight);
}

void LocalSearch::start(const Flags& wanted, bool tour) {
  const std::size_t most = std::min(most_paths_, profile_.first_paths);
  for (Uses& uses : routes_.cover(wanted, tour, budget_)) {
    const double weight = first_weight(current_, uses);
    if (current_.size() < most) current_.add(weight, std::move(uses));
  }
}

void LocalSearch::start(const CountedWalks& walks) {
  for (const CountedWalk& walk : walks) {
    if (Uses uses = problem_.chains_of(walk); !uses.empty())
      current_.add(static_cast<double>(walk.weight), std::move(uses));
  }
}

void LocalSearch::descend_from_start() {
  first_paths_ = current_.size();
  last_tick_ = budget_.ticks() + 4 * usual_work();
  passed_.clear();
  current_score_ = descend(current_).value_or(Score{});
  keep_if_best(current_, current_score_);
}

bool LocalSearch::is_done(double effort) const {
  // More kicks may fail where the graph has more branches, and where it has cycles, since the
  // search must then also find how often each walk goes around them.
  const std::size_t choices = problem_.chains.size() + 1 - problem_.graph.sink();
  const std::size_t patience = profile_.patience.value_or(choices * (choices + 4) / 3 +
                                                          (problem_.graph.is_acyclic() ? 8 : 32));
  const double share = problem_.graph.is_acyclic() ? profile_.share_of_work : 1;
  return problem_.chains.empty() || fruitless_kicks_ / effort >= patience ||
         work_done_ / effort >= share * usual_work();
}

void LocalSearch::run(double effort, Ticks work) {
  for (work += work_done_; work_done_ < work && !is_done(effort) && !budget_.expired();) {
    const Ticks before = budget_.ticks();
    last_tick_ = before + usual_work();
    if (problem_.chains.size() >= profile_.many_chains) {
      most_so_far_ = std::max(most_so_far_, best_.size());
      try_kicks_side_by_side();
      // The search starts with few paths, so kicks that find more do not count as work.
      if (best_.size() > most_so_far_) continue;
    } else if (const std::optional<Score> score = try_kick(current_, fruitless_kicks_++)) {
      judge(trial_, *score);
    }
    work_done_ += budget_.ticks() - before;
  }
}

/// Leaves the result in `trial_`. Nothing if the kick changed nothing, or time ran out.
std::optional<Score> LocalSearch::try_kick(const Mixture& from, std::size_t failures) {
  trial_ = from;
  budget_.spend(100 + 4 * problem_.chains.size());
  if (!kick(trial_, failures)) return {};
  const std::optional<Score> score = descend(trial_);
  return budget_.expired() ? std::nullopt : score;
}

// Their number is fixed, and each has its own seed, so that the result does not depend on the
// threads. There are only as many helpers as work at once, since each holds several mixtures.
void LocalSearch::try_kicks_side_by_side() {
  std::vector<Random> seeds(profile_.kicks_side_by_side);
  for (Random& seed : seeds) seed = Random(random_.next());
  std::mutex mutex;
  std::optional<Score> best;
  std::tuple<std::size_t, double, std::size_t> best_rank;
  run_side_by_side(seeds.size(), budget_, [&](std::size_t at, Budget& own) {
    std::unique_lock lock(mutex);
    if (idle_helpers_.empty()) idle_helpers_.push_back(std::make_unique<Helper>(*this));
    std::unique_ptr<Helper> helper = std::move(idle_helpers_.back());
    idle_helpers_.pop_back();
    lock.unlock();
    LocalSearch& search = helper->search;
    helper->budget = own;
    search.random_ = seeds[at];
    search.last_tick_ = usual_work();
    search.best_score_ = best_score_;
    search.passed_ = {current_.fingerprint()};
    const std::optional<Score> score = search.try_kick(current_, fruitless_kicks_ + at);
    own = helper->budget;
    lock.lock();
    if (score) {
      if (const std::tuple rank(score->unmet, std::round(1e4 * score->cost), at);
          !best || rank < best_rank) {
        best = score;
        best_rank = rank;
        std::swap(trial_, search.trial_);
      }
    }
    idle_helpers_.push_back(std::move(helper));
  });
  fruitless_kicks_ += seeds.size();
  if (best) judge(trial_, *best);
}

void LocalSearch::judge(Mixture& trial, Score score) {
  keep_if_best(trial, score);
  const double leeway =
      -best_.loss().temperature(best_unrounded_.cost) * std::log(1 - random_.fraction());
  if (!score.beats(
          {current_score_.unmet, std::max(current_score_.cost, best_unrounded_.cost + leeway)}))
    return;
  std::swap(current_, trial);
  current_score_ = score;
}

void LocalSearch::keep_if_best(const Mixture& mixture, Score score) {
  if (!Score{score.unmet, score.cost + 0.01}.beats(best_unrounded_)) return;
  assert(mixture.size() <= most_paths_);
  // Each move keeps the counts of a path those of one walk from the source to the sink.
  assert(std::ranges::all_of(mixture.paths(), [&](const Mixture::Path& path) {
    return hangs_together(problem_.graph, path.uses);
  }));
  best_unrounded_ = score;
  fruitless_kicks_ = 0;
  spare_ = mixture;
  score = spare_.fit_weights(true, budget_);
  if (!score.beats(best_score_)) return;
  std::swap(best_, spare_);
  best_score_ = score;
}

/// The routes determine the weights, and so all further steps. So a descent that comes to routes
/// which an earlier one has passed gives up. Most kicks end so. With reads the weights are not
/// convex, and depend on where they start.
std::optional<Score> LocalSearch::descend(Mixture& mixture) {
  std::vector<std::uint64_t> way;
  const auto is_new = [&](const Mixture& reached) {
    const std::uint64_t print = reached.fingerprint();
    if (reached.has_reads() || std::ranges::count(way, print) > 0) return true;
    way.push_back(print);
    return passed_.insert(print).second;
  };
  if (!is_new(mixture)) return {};
  Score score = mixture.fit_weights(false, budget_);
  for (bool changed = true; changed;) {
    spare_ = mixture;
    changed = improve_routes(spare_);

    changed |= drop_paths(spare_);
    changed |= meet_constraints(spare_);
    if (!changed) break;
    if (!is_new(spare_)) return {};
    const Score next = spare_.fit_weights(false, budget_);
    if (!next.beats(score)) break;
    std::swap(mixture, spare_);
    score = next;
  }
  return score;
}

bool LocalSearch::improve_routes(Mixture& mixture) {
  bool changed = false;
  for (std::size_t index = 0; index < mixture.size() && !is_spent(); ++index)
    changed |= rerouter_.reroute(mixture, index);
  if (changed) return true;
  // Two paths that have kept their routes seldom have anything new to exchange.
  const Flags is_new = mixture.take_new_routes();
  for (std::size_t index = 0; !problem_.mirrors.empty() && index < mixture.size() && !is_spent();
       ++index) {
    if (is_new[index] != 0) changed |= flip_stretches(mixture, index, budget_);
  }
  for (std::size_t first = 0; first < mixture.size(); ++first) {
    for (std::size_t second = 0; second < first && !is_spent(); ++second) {
      if ((is_new[first] | is_new[second]) == 0) continue;
      changed |= exchanger_.improve(mixture, first, second);

      if (problem_.mirrors.empty()) continue;
      changed |= exchanger_.match_copies(mixture, first, second);
      changed |= exchanger_.match_copies(mixture, second, first);
    }
    budget_.spend(first);
  }
  return changed;
}

/// Drops the paths that cost more than they explain, unless a constraint needs them, and merges
/// paths with the same route.
bool LocalSearch::drop_paths(Mixture& mixture) const {
  const std::size_t before = mixture.size();
  const auto is_shared = [&](std::uint32_t constraint) { return mixture.meeting(constraint) > 1; };
  // Only reads can tell which way round a stretch lies.
  const auto route_of = [&](std::size_t index) -> const Uses& {
    return mixture.has_reads() ? mixture.path(index).uses : mixture.loading(index);
  };
  for (std::size_t index = before; index-- > 0;) {
    const Mixture::Path& path = mixture.path(index);
    if (!std::ranges::all_of(path.meets, is_shared)) continue;
    double change = path.slack - mixture.loss().path_cost(path.weight);
    bool may_have_twin = true;
    for (const auto& [chain, count] : mixture.loading(index)) {
      change += mixture.change(chain, path.weight, -count);
      may_have_twin &= mixture.load(chain).passes >= 2 * count;
    }
    if (mixture.has_reads())
      change += mixture.read_loads(index).cost(problem_.reads) - mixture.cost_of_reads();
    budget_.spend(5 * path.uses.size() + mixture.ticks_for_reads());
    std::size_t twin = may_have_twin && !is_spent() ? 0 : index;
    while (twin < index && route_of(index) != route_of(twin)) ++twin;
    budget_.spend(may_have_twin ? twin : 0);
    if (twin < index) mixture.set_weight(twin, mixture.path(twin).weight + path.weight);
    if (twin < index || change <= 0) mixture.remove(index);
  }
  return mixture.size() < before;
}

/// For each constraint that is not met, reroutes the path that takes it most cheaply, or adds one.
bool LocalSearch::meet_constraints(Mixture& mixture) {
  const Score first = mixture.score();
  for (std::uint32_t constraint = 0;
       constraint < problem_.constraints.size() && mixture.score().unmet > 0; ++constraint) {
    if (is_spent() && best_score_.unmet == 0) break;
    if (mixture.meeting(constraint) > 0) continue;
    std::optional<std::pair<std::size_t, Uses>> best;
    Score best_score = mixture.score();
    const auto note = [&](std::size_t index) {
      if (!mixture.score().beats(best_score) || mixture.meeting(constraint) == 0) return;
      best_score = mixture.score();
      best.emplace(index, mixture.path(index).uses);
    };
    Route wanted;
    for (const EdgeSet& step : problem_.constraints[constraint])
      wanted.push_back(step[random_.below(step.size())]);
    const std::size_t count = mixture.size();
    for (std::size_t index = 0; index < count && !is_spent(); ++index) {
      Uses old = mixture.path(index).uses;
      if (!rerouter_.reroute(mixture, index, wanted)) continue;
      note(index);
      mixture.reroute(index, std::move(old));
    }
    if (count < most_paths_) {
      Uses uses = routes_.through(problem_.constraints[constraint], budget_).value();
      mixture.add(mixture.loss().least_weight, std::move(uses));
      if (!is_spent()) rerouter_.reroute(mixture, count);
      note(count);
      if (best && best->first == count) continue;
      mixture.remove(count);
    }
    if (best) mixture.reroute(best->first, std::move(best->second));
  }
  return first.unmet > 0 && mixture.score().beats(first);
}

}  // namespace mfd
