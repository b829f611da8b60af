#pragma once

#include <unordered_set>

#include "mfd/fit/search/exchange.hpp"
#include "mfd/fit/search/reroute.hpp"
#include "mfd/fit/search/routes.hpp"
#include "mfd/fit/search/tuning.hpp"

namespace mfd {

/// Iterated local search over weighted walks, for any loss. It descends by rerouting, exchanging
/// and dropping paths, with the weights fitted anew in between. Then it kicks the result, and
/// descends again. The kicks are seeded, so a longer search passes through a shorter one.
class LocalSearch {
 public:
  /// All must outlive it, and some walk must contain each constraint.
  LocalSearch(const FitProblem& problem, const Loss& loss, std::size_t most_paths, Budget& budget);

  /// Takes the fewest walks that pass the flagged chains; see RouteMaker::cover().
  void start(const Flags& wanted, bool tour);
  /// Takes those of the walks in the measured graph that lie in this part.
  void start(const CountedWalks& walks);
  void start(Mixture walks) { current_ = std::move(walks); }
  /// The first descent after a start.
  void descend_from_start();

  /// Whether many kicks in a row have found nothing better, or much work is spent. Both
  /// are `effort` times what suits the problem's size.
  bool is_done(double effort) const;
  /// Kicks until it is done, or for about so much more work.
  void run(double effort, Ticks work = std::numeric_limits<Ticks>::max() / 2);

  /// With integer weights.
  const Mixture& best() const { return best_; }
  Score best_score() const { return best_score_; }

 private:
  enum class Kick : std::uint8_t {
    add,
    drop,
    replace,
    shuffle,
    detour,
    reweigh,
    follow_reads,
    drop_lightest
  };
  struct Helper;

  bool is_spent() const { return budget_.expired() || budget_.ticks() > last_tick_; }
  Ticks usual_work() const;
  double first_weight(const Mixture& mixture, const Uses& uses) const;

  std::optional<Score> descend(Mixture& mixture);
  bool improve_routes(Mixture& mixture);
  bool drop_paths(Mixture& mixture) const;
  bool meet_constraints(Mixture& mixture);
  void keep_if_best(const Mixture& mixture, Score score);

  std::optional<Score> try_kick(const Mixture& from, std::size_t failures);
  void try_kicks_side_by_side();
  void judge(Mixture& trial, Score score);

  Kick choose_kick(std::size_t failures);
  bool kick(Mixture& mixture, std::size_t failures);
  bool add_path_for_reads(Mixture& mixture);
  bool add_path(Mixture& mixture);
  void drop_light_path(Mixture& mixture, std::size_t heir);
  bool detour(Mixture& mixture, std::size_t index, EdgeId chain);
  bool reweigh(Mixture& mixture, std::size_t index);
  EdgeId pick_chain(const Mixture& mixture);
  std::size_t pick_light_path(const Mixture& mixture);

  const FitProblem& problem_;
  const SearchProfile& profile_;
  std::size_t most_paths_;
  Budget& budget_;
  RouteMaker routes_;
  Rerouter rerouter_;
  Exchanger exchanger_;
  Random random_;
  Mixture current_;
  Mixture best_;
  Mixture trial_;
  Mixture spare_;
  Score current_score_{};
  Score best_score_{none, 0};
  /// The best score so far with fractional weights. It need not be that of `best_`.
  Score best_unrounded_{none, 0};
  /// The fingerprints of the mixtures that descents have passed.
  std::unordered_set<std::uint64_t> passed_;
  std::size_t first_paths_ = 0;
  /// The most paths that the best has had.
  std::size_t most_so_far_ = 0;
  std::size_t fruitless_kicks_ = 0;
  Ticks work_done_ = 0;
  Ticks last_tick_ = 0;
  std::vector<std::unique_ptr<Helper>> idle_helpers_;
};

/// A second search, which tries one kick at a time, on any thread.
struct LocalSearch::Helper {
  explicit Helper(const LocalSearch& leader)
      : search(leader.problem_, leader.best_.loss(), leader.most_paths_, budget) {}

  Budget budget;
  LocalSearch search;
};

}  // namespace mfd
