#include <gtest/gtest.h>

#include "mfd/core/model/graph_builder.hpp"
#include "mfd/core/model/guesses.hpp"
#include "mfd/core/model/reads.hpp"
#include "mfd/core/model/strands.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

TEST(GraphBuilder, CountsInTheLastPlaceThatAnyWeightUses) {
  InputGraph graph;
  GraphBuilder builder;
  builder.begin(graph);
  builder.add_edge("b", "a", Weight::exactly(700, 2));
  builder.add_edge("a", "c", {});
  EXPECT_EQ(graph.decimals, 0);
  EXPECT_EQ(builder.add_node("a", Weight::exactly(250, 2), {}), 1U);
  builder.end_nodes();
  EXPECT_EQ(graph.names, (std::vector<std::string_view>{"b", "a", "c"}));
  EXPECT_EQ(graph.decimals, 1);
  EXPECT_EQ(graph.edges[0].high, 70);
  EXPECT_TRUE(graph.edges[1].is_unmeasured());
  EXPECT_EQ(graph.edges[2].low, 25);

  EXPECT_THROW(builder.add_edge("a", "d", Weight::exactly(max_flow)), InvalidGraph);
  EXPECT_THROW(builder.add_edge("a", "d", {{2, 0}, Decimal{1, 0}}), InvalidGraph);
  EXPECT_THROW(builder.add_node("a", {}, {}), InvalidGraph);
  EXPECT_THROW(builder.add_reads({1, {ReadClass::gap}}), InvalidGraph);
}

TEST(NodeTags, RefuseAWrongTagOnlyWhenItIsAskedFor) {
  const auto record = read_measured(
      "a b\nc b\nnodes\na 1 seq=ACGT\nb 1 seq=GTA overlap=2 overlap=1:c exon=9\nc 1 seq=TG "
      "overlap=3\n");
  const NodeTags tags(record->instance.input);
  EXPECT_EQ(tags.overlap(0, 1), 2U);
  EXPECT_EQ(tags.overlap(2, 1), 1U);
  EXPECT_EQ(tags.sequence(1), "GTA");
  EXPECT_THROW(tags.feature(1), Unsupported);
  EXPECT_THROW(tags.overlaps(2), Unsupported);
}

TEST(Reads, LieInAPathOnlyWithoutOtherNodesBetweenThem) {
  const auto record =
      read_measured("a b 1\nb c 1\na c 1\nc d 1\nreads\n1 a b c\n10 a c\n100 a ... d\n1000 b d\n");
  EXPECT_TRUE(count_unexplained_reads(record->instance, {{1, {0, 1, 3}}}) == 10);
  EXPECT_TRUE(count_unexplained_reads(record->instance, {{1, {2, 3}}}) == 1001);
}

TEST(Reads, OfOneClassAreJoined) {
  constexpr NodeId gap = ReadClass::gap;
  std::vector<ReadClass> reads{{2, {gap, 1, gap, gap, 2}}, {4, {0}}, {3, {1, gap, 2, gap}}};
  join_equal_reads(reads);
  ASSERT_EQ(reads.size(), 2U);
  EXPECT_EQ(reads[1].count, 5);
  EXPECT_EQ(reads[1].nodes, (NodeList{1, gap, 2}));
}

TEST(Strands, ShareTheirMeasurementsAndNames) {
  const auto record = read_measured(
      "a+ b+\nb- a-\nnodes\na+ 5 9\nb+ 5 2\nb- 5 2 reversed=yes mirror_of=b+\na- 5 9 reversed=yes "
      "mirror_of=a+\n");
  const Instance& instance = record->instance;
  const ExtraFinder extras(instance.input);
  Decomposition paths{{5, extras.complete(2, {1})}};
  EXPECT_EQ(fitted_weights(instance, paths), std::vector<FlowSum>(6, 5));
  prefer_forward_strand(instance, paths);
  EXPECT_EQ(instance.input.nodes_of(paths[0].route), (NodeList{0, 1}));
  const OrientedSegment segment = segment_of(instance, NodeTags(instance.input), 2);
  EXPECT_EQ(segment.name, "b");
  EXPECT_TRUE(segment.is_reverse && segment.is_second);
  EXPECT_TRUE(read_measured("a+ a-\nnodes\na+ 5\na- 6 mirror_of=a+\n")->rejection);
}

TEST(Guesses, AreWhereNeitherWeightsNorReadsTellTwoPassesApart) {
  const auto guesses = [](Flow second_weight, const std::string& reads) {
    const auto record = read_measured("a r 1\nb r 1\nr c 1\nr d 1\n" + reads);
    record->answer.paths = {{5, {0, 2}}, {second_weight, {1, 3}}};
    return find_guesses(*record).front();
  };
  EXPECT_EQ(guesses(5, ""), std::vector<std::size_t>{1});
  EXPECT_TRUE(guesses(6, "").empty());
  EXPECT_TRUE(guesses(5, "reads\n3 a r c\n").empty());
  EXPECT_EQ(guesses(5, "reads\n3 a r c\n1 a r d\n").size(), 1U);
}

}  // namespace
}  // namespace mfd::test
