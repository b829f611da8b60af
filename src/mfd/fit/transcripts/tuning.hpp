#pragma once

// The constants of the model of transcripts, chosen on the same sets as those of splice/tuning.hpp.
// Costs are in nats, and lengths in bases.

#include <cstddef>

#include "mfd/core/base/budget.hpp"

namespace mfd::tuning {

// The model. A change here changes the error of stored fits, so it needs a new present_revision().

/// A stretch ends where the reads that cross, and one more, are under these shares of the greatest
/// depths on its two sides.
inline constexpr double valley_to_lower = 0.5;
inline constexpr double valley_to_higher = 0.25;
/// What a transcript costs; a long read says far more than a short one, and so does a stray one.
inline constexpr double short_penalty = 0.75;
inline constexpr double long_penalty = 7;
/// More for each end at which the graph goes on, and for each splice site that it runs through.
inline constexpr double inner_end = 1;
inline constexpr double through_site = 0.3;
/// With short reads, what an end inside an exon or an intron costs besides, at a great depth.
inline constexpr double deep_inner_end = 12;
/// The precursor's depth is at most so many times the reads of the heaviest junction.
inline constexpr double precursor_for_junction = 3;
/// The share that is charged of the cost of its choices of links, from the left and from the right.
inline constexpr double route_share = 0.3;
/// All costs are charged once more for each so much depth.
inline constexpr double depth_for_short = 160;
inline constexpr double depth_for_long = 100;
/// The mean of a class that no transcript holds: for short reads a share of the level there, and
/// for long ones a factor on the root of the depth.
inline constexpr double stray_short = 0.0004;
inline constexpr double stray_long = 2.5e-5;
/// The first grows no further, or strays and a great bias would explain a deep gene best.
inline constexpr double deepest_for_strays = 500;
/// The chance that an unspliced long read runs from one given base to another.
inline constexpr double unspliced_long = 4e-7;
/// The shape of a segment's bias, and the length for which that grows by as much again.
inline constexpr double bias_shape = 8;
inline constexpr double bias_length = 150;
/// The scale of the fragments' lengths over their median; and what the law leaves to those that
/// are too short for it, and too long.
inline constexpr double fragment_spread = 0.12;
inline constexpr double odd_fragments = 0.02;
inline constexpr double odd_gaps = 0.001;
/// The shares of the long reads that reach the 5' and the 3' end; half of those come this close.
inline constexpr double whole_head = 0.4;
inline constexpr double whole_tail = 0.8;
inline constexpr double end_spread = 30;
/// Steps by which the precursor is fitted to given transcripts.
inline constexpr int precursor_rounds = 12;

// The search

/// In a round: the classes that new transcripts are led through, and the moves that are tried out.
/// After a round without a gain, there are four and two times as many.
inline constexpr std::size_t seed_classes = 15;
inline constexpr std::size_t moves_tried = 6;
/// A move that seems to lose more is not tried out.
inline constexpr double hopeless = 4;
/// The most work on one stretch.
inline constexpr Ticks most_ticks = 1'000'000'000;

// What a transcript needs in order to be written

/// Two transcripts of one exon are one, unless they overlap by less of the shorter.
inline constexpr double neighbours_overlap = 0.33;
inline constexpr double least_length = 200;
/// A depth, and reads at each junction, of this many standard deviations of the count of the
/// strongest that it overlaps.
inline constexpr double minor_isoform = 0.15;
/// From short reads: this depth; and if its last exon is so short, the second.
inline constexpr double least_depth = 0.6;
inline constexpr double open_tail = 200;
inline constexpr double open_depth = 2.5;
/// From long reads: its introns times its spliced reads, so two of either.
inline constexpr double least_junction_reads = 1.5;

}  // namespace mfd::tuning
