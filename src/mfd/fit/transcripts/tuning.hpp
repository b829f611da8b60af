#pragma once

// The constants of the model of transcripts, chosen on the same sets as those of splice/tuning.hpp.
// Costs are in nats, and lengths in bases. Those of one kind of reads are with its ReadLaw.

#include <cstddef>

#include "mfd/core/base/budget.hpp"

namespace mfd::tuning {

// The model. A change here changes the error of stored fits, so it needs a new revision.

/// A stretch ends where the reads that cross, and one more, are under these shares of the greatest
/// depths on its two sides.
inline constexpr double valley_to_lower = 0.5;
inline constexpr double valley_to_higher = 0.25;
/// What a transcript costs more for each end at which the graph goes on, and for each splice site
/// that it runs through.
inline constexpr double inner_end = 1;
inline constexpr double through_site = 0.3;
/// The precursor's depth is at most so many times the reads of the heaviest junction.
inline constexpr double precursor_for_junction = 3;
/// So many more reads are taken to go on at an end, so that a few which stop by chance make none.
inline constexpr double reads_by_chance = 3;
/// What a known transcript costs, as a share of the penalty.
inline constexpr double share_for_known = 0.07;
/// Reads may run on so far past the ends of a known transcript, and to the end of that segment.
inline constexpr double overhang = 200;
/// Steps by which the precursor is fitted to given transcripts.
inline constexpr int precursor_rounds = 12;

// Several samples

/// Samples are compared with each other if the lengths of their reads, and of their fragments,
/// differ by at most this factor.
inline constexpr double like_lengths = 1.25;
/// What a transcript costs for its share in a sample that has many of its reads. By chance alone
/// such a share gains 0.5, and a search picks the luckiest of many transcripts.
inline constexpr double cost_of_a_share = 1.5;
inline constexpr double cost_of_a_known_share = 1;
/// A transcript that has this depth in one sample, and this share of the strongest there, is judged
/// by that sample.
inline constexpr double depth_in_a_sample = 5;
inline constexpr double share_in_a_sample = 0.05;

// The search

/// In a round: the classes that new transcripts are led through, and the moves that are tried out.
/// After a round without a gain, there are four and two times as many.
inline constexpr std::size_t seed_classes = 15;
inline constexpr std::size_t moves_tried = 6;
/// A move that seems to lose more is not tried out.
inline constexpr double hopeless = 4;
/// A known transcript with fewer reads is dropped without a trial.
inline constexpr double negligible_reads = 0.5;
/// See ReadModel::calm.
inline constexpr double calm = 2e-3;
/// The most steps by which known transcripts are weighed.
inline constexpr int weighing_rounds = 200;
/// The most work on one stretch.
inline constexpr Ticks most_ticks = 1'000'000'000;

// What a transcript needs in order to be written

/// Two transcripts of one exon are one, unless they overlap by less of the shorter.
inline constexpr double neighbours_overlap = 0.33;
inline constexpr double least_length = 200;
/// One of a single exon needs this depth if it is new, and the locus has known transcripts.
/// mfd-splice asks the same of other loci.
inline constexpr double new_single_exon_depth = 4;
/// A known transcript may have a junction without any read, if it is so faint that this is chance;
/// and if it has this share of the strongest that it overlaps, so that its reads are no leftovers
/// of that.
inline constexpr double depth_with_unread_junction = 10;
inline constexpr double share_with_unread_junction = 0.1;
/// A last exon that is shorter may be where the reads ran out.
inline constexpr double open_tail = 200;

}  // namespace mfd::tuning
