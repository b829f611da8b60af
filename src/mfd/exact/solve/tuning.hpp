#pragma once

// The tuned constants of the schedule: which technique runs when, and for how long. No proof rests
// on them. Those for paths were chosen on the hardest graphs of the sets in mfd-benchmarks(7) and
// on planted ones, and those for walks on its cyclic set.

#include <algorithm>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/model/answer.hpp"

namespace mfd::tuning {

// Turns between the parts of a graph

/// Each round gives every open part one slice. All are in ticks.
struct Slices {
  Ticks first;
  Ticks growth_percent;
  /// Charged for each round, so that rounds without work come to an end too.
  Ticks round_cost = 0;
};
inline constexpr Slices slices{20'000, 150};
inline constexpr Slices walk_slices{20'000, 150, 2000};
inline constexpr Slices minima_slices{20'000, 200};
inline constexpr Ticks longest_slice = 64'000'000;
/// Ticks that a heuristic without a time limit spends on one graph, at most.
inline constexpr Ticks most_heuristic_ticks = 500'000'000;
/// Ticks that it spends for `size` = paths * edges, which is about the cost of one annealing sweep.
constexpr Ticks heuristic_ticks(Ticks size) {
  constexpr Ticks sweeps = 4000;
  return std::min(size, most_heuristic_ticks / sweeps) * sweeps;
}
/// Edges. Up to so many, greedy-width takes less time than the reduction.
inline constexpr EdgeId edges_not_worth_reducing = 100;
/// Rows of a search. Greedy-width is followed by a brief search on parts up to this size.
inline constexpr std::size_t most_rows_after_greedy = 300;
/// Ticks for each edge, in that search.
inline constexpr Ticks brief_ticks_per_edge = 2000;

// One part without cycles

/// Paths. The search mostly finds so few sooner than the heuristic does, so it gets a head start.
inline constexpr std::size_t few_paths = 13;
/// Ticks.
inline constexpr Ticks head_start = 15'000'000;
/// Ticks. After so many, a heuristic for intervals gives the search only a tenth of the time.
inline constexpr Ticks ticks_before_improver_leads = 500'000;
/// Problems derived one from another, by joining edges or dropping funnels.
inline constexpr int deepest_derivation = 12;
/// Whether the paths stay well above the bound, after more work than real graphs take. The bound
/// then gets a tenth of its usual time, and the annealing more patience.
inline bool is_far(const Bounds& bounds, Ticks spent) {
  return spent > 16'000'000 && bounds.paths->size() >= bounds.lower + 3;
}
/// Ticks for each edge, to solve what is left of a graph after guessed joins.
inline constexpr Ticks guess_ticks_per_edge = 2000;

// The improver

/// Heuristic searches that run side by side.
inline constexpr Ticks most_improvers = 8;
/// Ticks. Their number doubles then, and again after each 16 times as many.
inline constexpr Ticks ticks_before_second_improver = 2'000'000;
/// Rounds. One in so many polishes the best paths.
inline constexpr std::size_t rounds_per_cycle = 4;
/// Sweeps without a gain that end an annealing.
inline constexpr std::size_t annealing_patience = 500;
inline constexpr std::size_t far_annealing_patience = 3000;
/// Steps without a gain that end a polishing.
inline constexpr std::size_t polishing_patience = 8;
/// Steps without a gain that end a polishing of paths within one of the fewest so far.
inline constexpr std::size_t patience_near_the_best = 48;
/// Sweeps. With intervals or subpaths, a completion costs as much as dozens of them.
inline constexpr std::size_t sweeps_between_completions = 100;
/// Edges for each path, from which a graph counts as long.
inline constexpr std::size_t edges_per_path_when_long = 12;
/// Ticks for each edge, to solve one window of a long graph.
inline constexpr Ticks window_ticks_per_edge = 10'000;
/// Ticks for each edge, to solve anew what some of the paths carry.
inline constexpr Ticks neighbourhood_ticks_per_edge = 2200;
/// The factor on their number, after a success or a failure.
inline constexpr float neighbourhood_growth = 1.08F;
/// The most noise on the scores by which those paths are chosen.
inline constexpr float most_neighbourhood_noise = 7;

// One part with cycles

/// Turns that go to the proof alone.
inline constexpr int turns_of_easy_graphs = 2;
/// Passes of one edge, past which shorter walks are looked for.
inline constexpr Flow many_passes = 64;
/// Ticks of one such try.
inline constexpr Ticks longest_shortening = 2'000'000;

// Reweighing

/// Walks times edges and subpaths. Past that one try takes seconds, and several of them gigabytes.
inline constexpr std::size_t most_reweighed = 2'000'000;
/// Ticks for each walk and edge, in the first tries.
inline constexpr float reweighing_ticks = 600;
/// The factor on those ticks, after a try that ran out of them.
inline constexpr float patience_growth = 1.1F;
/// The factor on the number of new weights, after a try that was refuted.
inline constexpr float new_weights_growth = 1.05F;
/// The time for reweighing over that for the proof, for walks that are more than one above the
/// bound.
inline constexpr Ticks reweighing_share = 4;
/// Tries in a row that fail, after which reweighing gets less time.
inline constexpr std::size_t tries_until_stalled = 60;

}  // namespace mfd::tuning
