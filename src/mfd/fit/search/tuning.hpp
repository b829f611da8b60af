#pragma once

// The tuned constants of the search for a fit. They decide how good a fit is found, and how soon;
// no error or bound depends on them. They are round values, tried on the noisy sets of mfd-
// benchmarks(7) and on simulated mixes of viruses.

#include <optional>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/types.hpp"

namespace mfd::tuning {

// Effort

/// A factor for the bootstrap. A refit that misses the best paths only lowers their support.
inline constexpr double refit_effort = 0.125;
/// Ticks of the first turn of the proof. The search gets half, and both double.
inline constexpr Ticks first_proof_turn = 2'000'000;

// Weights

/// Paths that are weighed at a time, so that the work follows their number.
inline constexpr std::size_t newton_block = 32;
/// Rounds of Newton's method.
inline constexpr int most_newton_rounds = 12;
/// Nats. A round that promises to gain less is the last.
inline constexpr double least_newton_gain = 0.02;
/// Steps that one weight tries, under a model in integers.
inline constexpr int most_weight_steps = 24;

// Moves

/// Sweeps of the search for cycles that make a walk cheaper.
inline constexpr int most_reroute_sweeps = 60;
/// Such cycles that are tried one by one, where all together fail.
inline constexpr std::size_t most_single_detours = 32;
/// Stretches that two paths try to exchange one by one, where all together fail.
inline constexpr std::size_t most_single_exchanges = 16;

/// Stretches of one walk that are turned round in a row.
inline constexpr int most_flips = 16;

/// The share of the effort that a least cover gets for its weights. All of it would take ten times
/// as long, and lower their error by a few percent.
inline constexpr double effort_on_weights_of_cover = 0.05;

// Reads

/// Routes that are kept at each node, while a path is rerouted.
inline constexpr std::size_t beam_width = 12;
/// Edges that are searched for a way across the gap of a read, to order a walk by it.
inline constexpr std::size_t most_edges_in_gap = 200;
/// The share of all weight with which a path starts that is to take up unexplained reads.
inline constexpr double share_of_new_path = 0.03;
/// Placements. With so many, a kick takes long.
inline constexpr std::size_t many_placements = 1000;
/// Passes over the reads, for each path, that a search may take for each unit of effort.
inline constexpr Ticks passes_over_reads = 400;

}  // namespace mfd::tuning

namespace mfd {

/// How the search goes about one kind of loss. The defaults are for an error in integers.
struct SearchProfile {
  /// Ticks, if the search starts with few paths. Finding a missing one takes a whole descent, so a
  /// loss that can reward more paths allows more.
  Ticks work_for_each_chain = 2000;
  /// A factor on the limit on work where there are no cycles.
  double share_of_work = 1;
  /// With so many chains a kick takes so long that several are tried side by side; and how many.
  /// Without many reads they differ more in length, so it takes more to keep the threads busy.
  std::size_t many_chains = none;
  std::size_t kicks_side_by_side = 12;
  /// The most paths to start with. Each dead end takes a walk to cover, which reads make dear.
  std::size_t first_paths = none;
  /// Kicks in a row that may fail, for each unit of effort; by default, by the graph's branches.
  std::optional<std::size_t> patience = {};
  /// The least share of a weight that a round of Newton's method leaves. With reads a step down may
  /// overshoot, and the way back up is slow.
  double most_shrinking = 0;
  /// Between moves, this takes the place of least_newton_gain.
  double least_gain = tuning::least_newton_gain;
};

/// Without reads most kicks end early, and one round of Newton's method leaves little to gain.
inline constexpr SearchProfile search_by_weights{
    .work_for_each_chain = 15'000, .share_of_work = 0.7, .many_chains = 4000, .least_gain = 3};
inline constexpr SearchProfile search_by_reads{
    .work_for_each_chain = 15'000, .many_chains = 4000, .most_shrinking = 0.2};
inline constexpr SearchProfile search_by_many_reads{.work_for_each_chain = 15'000,
                                                    .many_chains = 0,
                                                    .kicks_side_by_side = 4,
                                                    .first_paths = 4,
                                                    .patience = 32,
                                                    .most_shrinking = 0.2};

}  // namespace mfd
