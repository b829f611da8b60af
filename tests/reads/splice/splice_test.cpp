#include <gtest/gtest.h>

#include "mfd/reads/splice/ends.hpp"
#include "mfd/reads/splice/junctions.hpp"
#include "mfd/reads/splice/loci.hpp"
#include "mfd/reads/splice/strands.hpp"

namespace mfd::test::splice {
namespace {

using enum Strand;
using Spans = std::vector<Span>;
using Introns = std::vector<std::pair<Span, Flow>>;
using Classes = std::vector<std::pair<NodeList, Flow>>;

/// So many reads on the same exons. With `mate`, each is the first read of a pair.
struct Reads {
  int count;
  Spans exons;
  Strand tagged = unknown;
  Strand orientation = forward;
  std::optional<Span> mate = {};
};

SplicedAlignment aligned(const Spans& exons, const Reads& reads) {
  SplicedAlignment read;
  read.span = {exons.front().begin, exons.back().end};
  for (std::size_t at = 1; at < exons.size(); ++at)
    read.introns.push_back({{exons[at - 1].end, exons[at].begin}, 1000});
  for (const Span exon : exons) read.read_length += exon.length();
  read.tagged = reads.tagged;
  read.orientation = reads.orientation;
  read.is_paired = read.is_proper = reads.mate.has_value();
  return read;
}

/// One bundle, and the survey of its reads.
struct Sequenced {
  explicit Sequenced(const std::vector<Reads>& all, LibrarySurvey::Given given = {})
      : survey(given) {
    std::vector<SplicedAlignment> alignments;
    for (const Reads& reads : all) {
      for (int copy = 0; copy < reads.count; ++copy) {
        SplicedAlignment first = aligned(reads.exons, reads);
        if (reads.mate) {
          SplicedAlignment second = aligned({*reads.mate}, reads);
          second.is_second = true;
          first.name = second.name = 1 + alignments.size();
          first.mate_begin = second.span.begin;
          second.mate_begin = first.span.begin;
          alignments.push_back(second);
        }
        alignments.push_back(first);
      }
    }
    std::ranges::stable_sort(alignments, {}, &SplicedAlignment::span);
    for (const SplicedAlignment& alignment : alignments) {
      survey.see(alignment);
      if (const Fragment* const pair = bundle.add(alignment))
        survey.see_pair(LibrarySurvey::plain_length(*pair, bundle.chains));
    }
  }

  Experiment experiment() const {
    return {survey.library(), {{survey.library(), survey.strandedness()}}};
  }
  Pileup pileup() const { return {bundle, bundle.fragments, survey.library()}; }
  Introns corrected_introns() {
    correct_junctions(bundle, survey.library().has_long_reads, omissions);
    return pileup().introns;
  }
  /// The fragments that are forward, reverse and unknown.
  std::array<std::size_t, 3> strand_counts() {
    orient_fragments(bundle, experiment().samples);
    const auto sorted = sort_by_strand(bundle);
    return {sorted[0].size(), sorted[1].size(), sorted[2].size()};
  }
  std::vector<GeneLocus> loci() { return find_loci(std::move(bundle), experiment(), omissions); }

  LibrarySurvey survey;
  Bundle bundle;
  Omissions omissions;
};

constexpr LibrarySurvey::Given long_reads{true, {}};

/// Reads with 50 bases on each side of the intron.
Reads across(int count, Span intron, Strand tagged = forward, Strand orientation = forward) {
  return {count,
          {{intron.begin - 50, intron.begin}, {intron.end, intron.end + 50}},
          tagged,
          orientation};
}

Spans segments_of(const GeneLocus& locus) {
  Spans spans;
  for (const SpliceGraph::Segment& segment : locus.graph.segments) spans.push_back(segment.span);
  return spans;
}

Classes classes_of(const GeneLocus& locus) {
  Classes classes;
  for (const auto& [count, nodes, by_sample] : locus.graph.reads)
    classes.emplace_back(nodes, count);
  std::ranges::sort(classes);
  return classes;
}

TEST(SpliceJunctions, ALoneShortReadMovesToFourNearby) {
  Sequenced four({across(4, {100, 500}), across(1, {103, 503})});
  EXPECT_EQ(four.corrected_introns(), (Introns{{{100, 500}, 5}}));
  EXPECT_EQ(four.omissions[Omission::moved_junction], 1);
  EXPECT_EQ(Sequenced({across(3, {100, 500}), across(1, {103, 503})}).corrected_introns(),
            (Introns{{{100, 500}, 3}, {{103, 503}, 1}}));
}

TEST(SpliceJunctions, SeveralReadsMoveOnlyIfTheyAreLong) {
  const std::vector reads{across(40, {100, 500}), across(3, {110, 500})};
  EXPECT_EQ(Sequenced(reads).corrected_introns(), (Introns{{{100, 500}, 40}, {{110, 500}, 3}}));
  EXPECT_EQ(Sequenced(reads, long_reads).corrected_introns(), (Introns{{{100, 500}, 43}}));
}

TEST(SpliceJunctions, ALongIntronNeedsTwentyBasesOnEachSide) {
  EXPECT_EQ(Sequenced({{2, {{80, 100}, {60'000, 60'080}}}}).corrected_introns(),
            (Introns{{{100, 60'000}, 2}}));
  Sequenced short_anchor({{2, {{81, 100}, {60'000, 60'080}}}});
  EXPECT_EQ(short_anchor.corrected_introns(), Introns{});
  EXPECT_EQ(short_anchor.bundle.fragments[0].mates[0].span, (Span{60'000, 60'080}));
  EXPECT_EQ(short_anchor.omissions[Omission::dropped_junction], 1);
}

TEST(SpliceJunctions, ATinyShareOfASiteIsDropped) {
  EXPECT_EQ(Sequenced({across(65, {100, 500}), across(1, {100, 900})}).corrected_introns(),
            (Introns{{{100, 500}, 65}, {{100, 900}, 1}}));
  EXPECT_EQ(Sequenced({across(66, {100, 500}), across(1, {100, 900})}).corrected_introns(),
            (Introns{{{100, 500}, 66}}));
}

TEST(SpliceJunctions, LongReadsGetBackATinyExonThatTheyMissed) {
  Sequenced sample({{5, {{0, 100}, {300, 320}, {600, 700}}}, {2, {{0, 120}, {600, 700}}}},
                   long_reads);
  EXPECT_EQ(sample.corrected_introns(), (Introns{{{100, 300}, 7}, {{320, 600}, 7}}));
}

TEST(SpliceJunctions, OneReadDrownsInADepthOverAHundred) {
  const auto drowned = [](int unspliced) {
    Sequenced sample({across(1, {100, 500}), {unspliced, {{60, 160}}}});
    return find_drowned_introns({sample.pileup()});
  };
  EXPECT_EQ(drowned(98), Spans{});
  EXPECT_EQ(drowned(100), (Spans{{100, 500}}));
}

TEST(SpliceStrands, UnsplicedReadsFollowTheJunctionsThatReadsConnectThemTo) {
  Sequenced sample({across(3, {100, 500}, reverse), {2, {{520, 620}}}, {4, {{2000, 2100}}}});
  EXPECT_EQ(sample.strand_counts(), (std::array<std::size_t, 3>{0, 5, 4}));
}

TEST(SpliceStrands, AStrandedLibraryGoesByOrientationUnlessThereAreTags) {
  Sequenced sample(
      {across(1, {100, 500}), across(2, {700, 900}, unknown), {4, {{60, 160}}, unknown, reverse}},
      {{}, Strandedness::reverse});
  EXPECT_EQ(sample.strand_counts(), (std::array<std::size_t, 3>{5, 2, 0}));
}

TEST(SpliceEnds, LongReadsMarkTheOutermostEndOfACluster) {
  Sequenced sample({{3, {{100, 1000}}}, {3, {{110, 1010}}}, {1, {{500, 1000}}}}, long_reads);
  const TranscriptEnds found = find_end_clusters(sample.pileup());
  EXPECT_EQ(found.begins, std::set<Position>{100});
  EXPECT_EQ(found.ends, std::set<Position>{1010});
  EXPECT_EQ(found.margins, (std::set<Position>{160, 950}));
}

TEST(SpliceEnds, ShortReadsMarkASmallerStepInAShortExon) {
  const auto steps = [](int left, int right, Position half = 100) {
    TranscriptEnds found;
    add_depth_steps(Sequenced({{left, {{0, half}}}, {right, {{half, 2 * half}}}}).pileup(),
                    {0, 2 * half}, found);
    return std::array{found.begins, found.ends};
  };
  using Steps = std::array<std::set<Position>, 2>;
  EXPECT_EQ(steps(500, 900), (Steps{{{100}, {}}}));
  EXPECT_EQ(steps(100, 20), (Steps{{{}, {100}}}));
  EXPECT_EQ(steps(700, 900), Steps{});
  EXPECT_EQ(steps(500, 900, 200), Steps{});
  EXPECT_EQ(steps(300, 900, 200), (Steps{{{200}, {}}}));
}

TEST(SpliceSurvey, CallsALibraryStrandedFromTwentyVotesAndNineForEachAgainst) {
  const auto by_votes = [](int agreeing, int disagreeing) {
    return Sequenced(
               {across(agreeing, {100, 500}), across(disagreeing, {100, 500}, forward, reverse)})
        .survey.strandedness();
  };
  EXPECT_EQ(by_votes(19, 0), Strandedness::unstranded);
  EXPECT_EQ(by_votes(20, 0), Strandedness::forward);
  EXPECT_EQ(by_votes(1, 28), Strandedness::unstranded);
  EXPECT_EQ(by_votes(1, 29), Strandedness::reverse);
}

TEST(SpliceSurvey, CallsReadsLongIfOverAQuarterAre) {
  EXPECT_EQ(Sequenced({{3, {{0, 320}}}, {1, {{0, 400}}}}).survey.library(),
            (Library{false, 340, 0}));
  EXPECT_EQ(Sequenced({{2, {{0, 320}}}, {1, {{0, 321}}}}).survey.library(), Library{true});
}

TEST(SpliceSurvey, RoundsTheMedianFragmentToTenBases) {
  Sequenced sample({{2, {{0, 50}}, unknown, forward, Span{196, 246}},
                    {1, {{0, 50}}, unknown, forward, Span{850, 900}}});
  EXPECT_EQ(sample.survey.describe(),
            "6 short reads of 50 bases, paired, from fragments of 250; unstranded");
}

TEST(SpliceLoci, CountReadsByTheirSegmentsWithAGapWhereAPairMaySkipOne) {
  const std::vector<GeneLocus> loci = Sequenced({{5, {{50, 100}, {300, 350}, {600, 650}}, forward},
                                                 across(3, {100, 600}),
                                                 {2, {{50, 100}}, unknown, forward, Span{600, 650}},
                                                 {1, {{60, 100}, {300, 305}}, forward}})
                                          .loci();
  ASSERT_EQ(loci.size(), 1U);
  EXPECT_EQ(loci[0].strand, forward);
  EXPECT_EQ(segments_of(loci[0]), (Spans{{50, 100}, {300, 350}, {600, 650}}));
  EXPECT_EQ(loci[0].graph.links, (std::vector<SpliceGraph::Link>{{0, 1, 6}, {0, 2, 3}, {1, 2, 5}}));
  // The last read's five bases in the second exon are too few to place it there.
  EXPECT_EQ(classes_of(loci[0]),
            (Classes{{{0}, 1}, {{0, 1, 2}, 5}, {{0, 2}, 3}, {{0, ReadClass::gap, 2}, 2}}));
}

TEST(SpliceLoci, AStrayJunctionDoesNotJoinTwoGenes) {
  Sequenced sample({across(40, {100, 500}), across(1, {550, 950}), across(40, {1000, 1400})});
  const std::vector<GeneLocus> loci = sample.loci();
  ASSERT_EQ(loci.size(), 2U);
  EXPECT_EQ(loci[0].span(), (Span{50, 550}));
  EXPECT_EQ(loci[1].span(), (Span{950, 1450}));
  EXPECT_EQ(sample.omissions[Omission::link_between_genes], 1);
}

TEST(SpliceLoci, AGeneOfOneExonNeedsADepthOfFour) {
  Sequenced three({{3, {{100, 200}}}});
  EXPECT_TRUE(three.loci().empty());
  EXPECT_EQ(three.omissions[Omission::fragment_outside_exons], 3);
  const std::vector<GeneLocus> loci = Sequenced({{4, {{100, 200}}}}).loci();
  ASSERT_EQ(loci.size(), 1U);
  EXPECT_EQ(loci[0].strand, unknown);
  EXPECT_EQ(classes_of(loci[0]), (Classes{{{0}, 4}}));
}

}  // namespace
}  // namespace mfd::test::splice
