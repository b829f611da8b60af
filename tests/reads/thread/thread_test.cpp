#include <gtest/gtest.h>

#include "mfd/core/model/node_tags.hpp"
#include "mfd/core/model/reads.hpp"
#include "mfd/reads/thread/aligner.hpp"
#include "mfd/reads/thread/mate_names.hpp"
#include "mfd/reads/thread/mend.hpp"
#include "mfd/reads/thread/read_tally.hpp"
#include "mfd/reads/thread/unroll.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

/// A bubble: `a`, then `x` or `y`, then `b`. They are the nodes 0, 1, 2 and 3.
class Bubble : public testing::Test {
 protected:
  Bubble() { segments.add(record->instance); }

  std::string bases(std::size_t count) {
    std::string letters(count, ' ');
    for (char& letter : letters) letter = "ACGT"[random() % 4];
    return letters;
  }
  Alignment aligned(const std::string& read) const {
    const KmerIndex index(segments);
    Alignment alignment;
    Aligner(segments, index).align(read, alignment);
    return alignment;
  }

  std::mt19937 random{1};
  std::string a = bases(60), x = 'A' + bases(29), y = 'C' + bases(29), b = bases(60);
  std::unique_ptr<Record> record =
      read_measured("a x\na y\nx b\ny b\nnodes\na 9 seq=" + a + "\nx 5 seq=" + x +
                    "\ny 4 seq=" + y + "\nb 9 seq=" + b + '\n');
  SegmentGraph segments;
};

TEST_F(Bubble, TakesAReadOfEitherStrandPastAWrongBase) {
  std::string read = a.substr(20) + y + b.substr(0, 20);
  read[55] = complement(read[55]);
  const Alignment forward = aligned(read);
  EXPECT_EQ(forward.segments, (NodeList{0, 2, 3}));
  EXPECT_EQ(forward.first_base.value().offset, 20U);
  const Alignment reverse = aligned(reverse_complement(read));
  EXPECT_EQ(reverse.segments, forward.segments);
  EXPECT_TRUE(reverse.is_reverse && !forward.is_reverse);
  EXPECT_TRUE(aligned(bases(80)).segments.empty());
}

TEST_F(Bubble, JoinsMatesOnlyIfTheyFaceEachOther) {
  ReadTally tally(segments);
  tally.add(aligned(a), aligned(reverse_complement(b)));
  const ReadClass pair = tally.classes_by_graph().at(0).at(0);
  EXPECT_EQ(pair.nodes, (NodeList{0, ReadClass::gap, 3}));
  tally.add(aligned(a), aligned(b));
  EXPECT_EQ(tally.pairs_not_facing(), 1U);
  EXPECT_EQ(tally.classes_by_graph().at(0).size(), 3U);
}

TEST_F(Bubble, IsSplitWhereAPatchLeavesIt) {
  record->instance.input.reads.push_back({2, {0, 1}});
  ASSERT_EQ(mend(*record, {{{0, 39}, {3, 0}, "ACGT", 0}}).size(), 6U);
  const InputGraph& graph = record->instance.input;
  const NameTable names = graph.name_table();
  const NodeTags tags(graph);
  EXPECT_EQ(tags.sequence(names.find("a_part1")), a.substr(0, 40));
  EXPECT_EQ(tags.sequence(names.find("a")), a.substr(40));
  EXPECT_EQ(tags.sequence(names.find("a_patch1")), "ACGT");
  EXPECT_EQ(graph.describe_nodes(graph.reads.at(0).nodes), "a -> x");
}

TEST_F(Bubble, GetsNoPatchThatLeadsBack) {
  EXPECT_TRUE(mend(*record, {{{3, 59}, {0, 0}, "ACGT", 0}}).empty());
  EXPECT_EQ(record->instance.input.node_count(), 4U);
}

TEST_F(Bubble, AsACircleIsUnrolledWithItsOtherEnds) {
  record = read_measured("r u\nu v\nnodes\nr 20 cut=0:v seq=" + a + "\nu 10 seq=" + bases(200) +
                         "\nv 10 seq=" + bases(200) + "\nends\nu\n");
  const OwnSegments own{segments, segments.add(record->instance), 3};
  const Circle circle = lay_out_circle(own).value();
  EXPECT_EQ(circle.lap, 460);
  ASSERT_TRUE(unroll(*record, own, circle, {0, 60}));
  const InputGraph& graph = record->instance.input;
  const NameTable names = graph.name_table();
  EXPECT_EQ(RepeatCopies(graph).copy(names.find("r")), names.find("r_copy"));
  EXPECT_EQ(EdgeFinder(graph.given_edges()).between(names.find("v"), names.find("r_copy")).size(),
            1U);
  EXPECT_NE(ExtraFinder(graph).find(Role::end, names.find("u")), none);
}

TEST(MateNames, AreToldFromReadsThatAreJustNumbered) {
  EXPECT_TRUE(are_mates("r7/1", "r7/2"));
  EXPECT_FALSE(are_mates("r7/1", "r8/2"));
  EXPECT_TRUE(are_interleaved_mates("", "SRR1.7.1", "SRR1.7.2", "SRR1.8.1"));
  EXPECT_FALSE(are_interleaved_mates("", "SRR1.1", "SRR1.2", "SRR1.3"));
}

}  // namespace
}  // namespace mfd::test
