#pragma once

// The constants of mfd-splice. Lengths are in bases. Those that decide what a graph holds were
// chosen on the sets of alignments that mfd-benchmarks(7) calls tuned.

#include <cstddef>

#include "mfd/core/graph/types.hpp"
#include "mfd/reads/splice/alignment.hpp"

namespace mfd::tuning {

// The library

/// No Illumina read is longer. If a quarter of the reads are, and have no mates, all count as long.
inline constexpr Position longest_short_read = 320;
/// A library is stranded once so many tagged reads agree, and so many more for each that does not.
inline constexpr Flow least_strand_votes = 20;
inline constexpr Flow votes_for_each_against = 9;
/// `--stranded` is contradicted by more tagged reads than this, and a third of those for it.
inline constexpr Flow votes_against_the_user = 4;
/// In a paired library, a locus counts as one of single reads if it has so many more of those than
/// pairs.
inline constexpr Flow lead_of_single_reads = 20;
/// With a guide or several samples, the first loci may lack the reads of some or all, so they wait
/// for so many of each.
inline constexpr Flow reads_before_the_first_locus = 2000;

// Bundles

/// In a pair that its aligner does not call proper, the reverse read may begin so much before the
/// forward one, as it does where the other is clipped.
inline constexpr Position most_dovetail = 20;
/// Reads that are further apart belong to different loci.
inline constexpr Position bundle_gap = 200;
/// So many fragments, or reads that wait for their mates, are kept one by one.
inline constexpr std::size_t most_kept_apart = 1U << 16U;
/// Beyond that, fragments are merged whose ends lie close: within a base for each so many fragments
/// that start in their window, up to a limit.
inline constexpr Position merging_window = 256;
inline constexpr Flow starts_for_a_merged_base = 64;
inline constexpr Position most_merged_bases = 64;

// Junctions

/// A read is sound at a junction if its indels stay further away than this, and if it has so many
/// bases on both sides of an intron so long, where a short match is easily found by chance.
inline constexpr Position least_clearance = 6;
inline constexpr Position long_intron = 50'000;
inline constexpr Position long_anchor = 20;
/// What each read adds to a junction's strength. A sound one adds 1 more.
inline constexpr double worth_of_any_read = 0.3;
/// A junction of the guide draws the reads of weak ones nearby as if it had so many more.
inline constexpr Flow reads_for_being_known = 3;
/// How far aligners misplace a junction: often, and at most.
inline constexpr Position wobble = 25;
inline constexpr Position farthest_shift = 60;
/// Long reads move to a junction within those distances, if theirs has this share of its strength.
inline constexpr double share_in_wobble = 0.15;
inline constexpr double share_beyond_wobble = 0.05;
/// They move to a junction of the guide within the wobble, unless more than this share of them are
/// sound.
inline constexpr double sound_against_the_guide = 0.6;
/// A single short read moves to a junction of so many.
inline constexpr Flow reads_to_overrule = 4;
/// Aligners often miss an exon of up to this length in a long read.
inline constexpr Position tiny_exon = 40;
/// A junction with less of the reads at one of its sites is noise, and so is an intron that fewer
/// long reads retain.
inline constexpr double least_share_of_site = 0.015;
/// A junction is noise too if it has fewer reads than this many standard deviations of the depth at
/// one of its sites.
/// It is below the fit's `minor_isoform`, so that no transcript which could be written is lost.
inline constexpr double least_reads_over_noise = 0.1;

// Strands

/// In a stranded library, a junction is on both strands if so many of its reads lie each way, and
/// these shares of them.
inline constexpr Flow least_reads_on_a_strand = 10;
inline constexpr double share_against_the_tags = 0.15;
inline constexpr double share_with_the_tags = 0.03;
/// What is left of a splice site's claim on unspliced reads after 64 bases.
inline constexpr double claim_decay = 0.97;
/// The two strands share those reads by this power of their claims.
inline constexpr double claim_power = 4;
/// With a guide, exons that overlap on the two strands share them by their depths within so many
/// bases of the overlap.
inline constexpr Position beside_an_overlap = 400;

// Exons

/// A gap in the depth is chance up to this length and below this depth, or if a pair spans it that
/// is at most so many times as long as usual.
inline constexpr Position coverage_gap = 80;
inline constexpr double depth_with_gaps = 10;
inline constexpr double longest_fragments = 1.5;
/// Unspliced long reads make an exon where they are so many times more than the spliced ones.
inline constexpr double unspliced_excess = 10;
/// Unspliced reads with the same two ends need only match the spliced ones; in an exon, by this
/// factor.
inline constexpr double whole_reads_in_exon = 4;
/// The depth of short reads in an intron counts as exon from this share of the reads that skip it.
inline constexpr double retained_share = 0.2;
/// A step in their depth is a transcript's end from this gain in log-likelihood, and one of these
/// factors. Along a long exon the depth wavers more.
inline constexpr double step_evidence = 10;
inline constexpr Position short_exon = 300;
inline constexpr double step_in_short_exon = 1.4;
inline constexpr double step_in_long_exon = 2.5;
/// Long reads that end within so many bases of a place, and are this share of the depth there, mark
/// an end. It moves to a splice site that is so close.
inline constexpr Position end_window = 30;
inline constexpr double end_share = 0.02;
inline constexpr Position end_at_site = 15;
/// A transcript may end at a splice site with so many times more reads before it than across it.
/// Short reads show an end in no other way, so the fit gets all that are possible.
inline constexpr double thin_side_of_long = 4;
inline constexpr double thin_side_of_short = 1.1;
/// What is ignored at each end of a read.
inline constexpr Position trim = 8;
/// A gene of one exon needs this depth, and this share of all reads that cover or skip it.
inline constexpr double single_exon_depth = 4;
inline constexpr double single_exon_share = 0.2;

// Several samples

/// What is rare among all samples stays if one of them has so many reads of it, or such a depth. A
/// junction also needs this share of that sample's reads at its sites.
inline constexpr Flow reads_in_one_sample = 5;
inline constexpr double share_in_one_sample = 0.05;
inline constexpr double depth_in_one_sample = 8;

// Loci

/// A link is a stray between two genes if its reads, and one more, are under this share of the
/// greatest depth on both its sides, and no heavier way joins the two.
inline constexpr double link_between_genes = 0.1;

}  // namespace mfd::tuning
