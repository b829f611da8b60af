#pragma once

// The tuned constants of the search for a fit. They decide how good a fit is found, and how soon;
// no error or bound depends on them. They are round values, tried on the noisy sets of mfd-
// benchmarks(7) and on simulated mixes of viruses.

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/types.hpp"

namespace mfd::tuning {

// Effort

/// A factor. A run has thousands of genes, but few genomes, each with many more choices.
inline constexpr double effort_on_genome = 20;
/// That is cut down on a graph of more edges than this, as far as the least: a kick passes over all
/// edges to change a few, and there it seldom gains. With both strands that starts sooner, as most
/// choices are then among repeats, which no search can decide.
inline constexpr double edges_for_full_effort = 4000;
inline constexpr double edges_for_full_effort_on_both_strands = 120;
inline constexpr double least_effort_on_genome = 3;
/// With both strands, the share of it for the fit against which the drift is measured. Their
/// segments are long, so that a wrong number of passes would be taken for a drift.
inline constexpr double rough_effort_on_both_strands = 1.0 / 6;
/// A factor for the bootstrap. A refit that misses the best paths only lowers their support.
inline constexpr double refit_effort = 0.125;
/// A factor on the limit on work, for the likelihood without cycles or reads. Most kicks end early
/// there.
inline constexpr double share_of_work_on_plain_graph = 0.7;
/// Ticks of the first turn of the proof. The search gets half, and both double.
inline constexpr Ticks first_proof_turn = 2'000'000;

/// Chains. With so many, kicks are tried side by side.
inline constexpr std::size_t many_chains = 4000;

// Weights

/// Paths that are weighed at a time, so that the work follows their number.
inline constexpr std::size_t newton_block = 32;
/// Rounds of Newton's method.
inline constexpr int most_newton_rounds = 12;
/// Nats. A round that promises to gain less is the last.
inline constexpr double least_newton_gain = 0.02;
/// The same between moves, for the likelihood without reads, where a round leaves little to gain.
inline constexpr double least_gain_between_moves = 3;
/// With reads, the least share of a weight that one round leaves.
inline constexpr double most_shrinking = 0.2;
/// Steps that one weight tries, under a model in integers.
inline constexpr int most_weight_steps = 24;

// Moves

/// Sweeps of the search for cycles that make a walk cheaper.
inline constexpr int most_reroute_sweeps = 60;
/// Such cycles that are tried one by one, where all together fail.
inline constexpr std::size_t most_single_detours = 32;
/// The same, for the stretches that two paths may exchange.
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
/// Placements. With more a kick takes so long that several are tried side by side; and how many.
inline constexpr std::size_t many_placements = 1000;
inline constexpr std::size_t kicks_side_by_side = 4;
/// Passes over the reads, for each path, that a search may take for each unit of effort.
inline constexpr Ticks passes_over_reads = 400;
/// The most paths that the search starts with, given many placements.
inline constexpr std::size_t first_paths_with_many_reads = 4;
/// Kicks in a row that may then fail, for each unit of effort.
inline constexpr std::size_t patience_with_many_reads = 32;

}  // namespace mfd::tuning
