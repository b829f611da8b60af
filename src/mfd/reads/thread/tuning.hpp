#pragma once

// The constants by which reads are laid on a graph. They are round values, tried on the 18
// simulated mixes of mfd-benchmarks(7).

#include <cstddef>

namespace mfd::tuning {

// Seeds and their extension

/// Bases that a seed has beyond those which would make it unique in a random sequence.
inline constexpr std::size_t spare_seed_bases = 10;
/// A graph with longer overlaps is no de Bruijn graph, and gets short seeds.
inline constexpr std::size_t largest_k = 256;
/// Links that are followed from one place, to spell its seeds or to choose a branch.
inline constexpr int most_steps_ahead = 64;
/// Bases that are compared to choose between branches that start alike.
inline constexpr std::size_t bases_ahead = 32;
/// A match scores 1. An extension stops so far below its best score, which an indel soon reaches.
inline constexpr int mismatch_score = -4;
inline constexpr int most_score_drop = 12;

/// Bases, about a fragment. A longer graph is never taken for a splinter of another.
inline constexpr std::size_t longest_splinter = 500;
/// Bases, less than a read. So short a graph is one unless it has more than so many reads of its
/// own.
inline constexpr std::size_t longest_scrap = 100;
inline constexpr int most_reads_of_scrap = 20;

// Gaps that the assembler's cutoff has left, chosen on other simulated mixes with a rare strain

/// Reads that are kept for each dead end.
inline constexpr std::size_t most_overhangs = 32;
/// K-mers that one patch may have, and how many of those reads must have each.
inline constexpr std::size_t longest_patch = 400;
inline constexpr int least_patch_reads = 2;

// A terminal repeat, chosen on 60 simulated mixes of HIV and on 100 true circles

/// Bases on either side of a place, over which the ends of fragments are counted: as many as hold
/// about so many ends, within these limits.
inline constexpr double ends_in_window = 500;
inline constexpr int least_step_window = 15;
inline constexpr int step_window = 100;
/// Bases on either side of a place, from which the slope of the drift there is taken.
inline constexpr int slope_radius = 400;
/// One base counts at most so many times the median.
inline constexpr double most_over_median = 4;
/// The longest repeat that is looked for, as a share of the circle.
inline constexpr double longest_repeat = 0.125;
/// So many of the steepest rises are tried as its start.
inline constexpr int rises_tried = 12;
/// The product of the steps at its two ends, in standard deviations, is at least this; and so many
/// times that of any other two.
inline constexpr double least_steps = 19;
inline constexpr double lead_over_other_steps = 1.5;

// Errors that many reads share, chosen on the amplicons

/// A node with less of a neighbour's depth is a rare variant.
inline constexpr double rare_share = 0.15;
/// A variant goes with another, or passes it by, if this share of its reads does; and at least two.
inline constexpr double linked_share = 0.3;
/// Rare variants are errors if so many pass others by, and so many times more than go with one.
inline constexpr std::size_t least_lone_variants = 8;
inline constexpr std::size_t lone_to_linked = 2;

}  // namespace mfd::tuning
