#pragma once

// The tuned constants of the likelihood. Costs are in nats: negative natural logarithms of
// chances. A change to any of them changes the error of stored fits, so it needs a new
// revision of the model. Those that differ between kinds of data are in profile.hpp.

namespace mfd::tuning {

// Costs, fitted on every second graph of the poisson, rough and cyclic-noisy sets

/// For each path, unless the user says.
inline constexpr double usual_penalty = 5;
/// For a measured edge that no path takes, whatever its count.
inline constexpr double unused_edge = 0.3;
/// For its first count; more for each node that only it would bring in; and more if it is a path.
inline constexpr double stray_edge = 3.75;
inline constexpr double stray_node = 2;
inline constexpr double stray_path = 7;
/// For each unit of its count's logarithm, and for each count.
inline constexpr double stray_digits = 1.2;
inline constexpr double stray_count = 0.6;
/// A path is expected to choose an edge in proportion to this power of its count.
inline constexpr double appeal_power = 0.75;
/// The share that is charged of the cost of a path's choices, from the front and from the back.
inline constexpr double share_of_choices = 0.35;

// The estimate of the noise, chosen on the same graphs

/// Of Student's law for the nodes' imbalances. A missing edge or a dead end puts a few far out.
inline constexpr double degrees_of_freedom = 8;
/// A share of the weight. Where the imbalances say little, the estimate stays near it.
inline constexpr double usual_spread = 0.1;
/// The cost for each unit of distance from that spread.
inline constexpr double pull_of_usual = 4;

// Genomes, chosen on simulated mixes of viruses

/// Bases. A shorter genome shows no drift.
inline constexpr double least_drifting_bases = 2000;
/// Bases on either side over which the drift is averaged, at least.
inline constexpr double least_drift_radius = 100;
/// The share of a node's bases that may lie where depth fades, before it is trusted less.
inline constexpr double share_in_fading = 0.2;
/// The share of the usual trust that it then gets.
inline constexpr double trust_in_fading = 0.1;
/// Where depth is off by this logarithm, the strains' shares are likely off too, and trust halves.
inline constexpr double odd_depth = 0.3;
/// A path with less of the longest one's length may itself stand for a drift.
inline constexpr double share_of_longest = 0.3;

// Reads, chosen on the 18 simulated mixes and on the sirv set

/// Reads. The penalty for a path is charged once more for each so many, since the shares of real
/// strains and transcripts waver along them, and more reads would pay for paths that follow that.
inline constexpr double reads_for_penalty = 500;
/// Bases. A start or an end that falls further short of a genome's is a dead end; and the number of
/// penalties that a path pays for taking one, as a piece of a genome can follow any drift.
inline constexpr double spread_of_ends = 140;
inline constexpr double dead_end_penalties = 2;
/// Bases. On a graph with both strands, a longer dead end is taken for an end of the genome.
inline constexpr double longest_tip = 300;
/// More of them, times the share of the genome that it misses.
inline constexpr double penalties_for_missing = 10;
/// A factor on both, for the first rough fit.
inline constexpr double dead_ends_before_drift = 100;

// Effort, which changes no error

/// A factor. A run has thousands of genes, but few genomes, each with many more choices.
inline constexpr double effort_on_genome = 20;
/// The factor is cut down on a graph of more edges than this, as far as the least: a kick passes
/// over all edges to change a few, and there it seldom gains. With both strands that starts sooner,
/// as most choices are then among repeats, which no search can decide.
inline constexpr double edges_for_full_effort = 4000;
inline constexpr double edges_for_full_effort_on_both_strands = 120;
inline constexpr double least_effort_on_genome = 3;
/// With both strands, the share of it for the fit against which the drift is measured. Their
/// segments are long, so that a wrong number of passes would be taken for a drift.
inline constexpr double rough_effort_on_both_strands = 1.0 / 6;

}  // namespace mfd::tuning
