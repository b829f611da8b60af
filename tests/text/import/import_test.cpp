#include <gtest/gtest.h>

#include "mfd/text/import/circles.hpp"
#include "mfd/text/import/importer.hpp"
#include "mfd/text/stream/graph_text.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd::test {
namespace {

/// The text of each graph that comes of the file, or the reason why it is invalid.
std::vector<std::string> graphs_in(std::string text, const ImportOptions& options = {}) {
  Importer importer(options);
  const Drafts drafts = importer
                            .read_file(
                                "x", text, [](std::string&) { return false; }, 0)
                            .drafts;
  std::vector<std::string> graphs;
  while (const std::shared_ptr<Draft> draft = drafts()) {
    Record record;
    draft->finish(0, record);
    restore_measured(record);
    graphs.emplace_back(record.reason());
    if (!record.rejection) append_graph(graphs.back(), record.instance.input, {});
  }
  return graphs;
}

TEST(Import, KeepsTheStrandOnWhichMostBasesReadAsTheyCame) {
  EXPECT_EQ(graphs_in("S\ta\tAAC\tDP:f:2.5\nS\tb\tGGGGGT\tDP:f:3\nL\ta\t+\tb\t-\t2M\n"),
            std::vector<std::string>{
                "2\nb a *\nnodes\na 2.5 3 reversed=yes overlap=2 seq=GTT\nb 3 6 seq=GGGGGT\n"});
}

TEST(Import, KeepsBothStrandsWhereALinkJoinsThem) {
  EXPECT_EQ(
      graphs_in("S\ta\t*\tLN:i:9\tDP:f:4\nL\ta\t+\ta\t-\t0M\n"),
      std::vector<std::string>{"2\na+ a- *\nnodes\na+ 4 9\na- 4 9 reversed=yes mirror_of=a+\n"});
}

TEST(Import, DividesACountByTheKmersOfItsSegment) {
  const std::string text =
      "S\ta\t*\tLN:i:12\tKC:i:50\nS\tb\t*\tLN:i:22\tKC:i:100\nL\ta\t+\tb\t+\t2M\n";
  EXPECT_EQ(graphs_in(text).at(0), "2\na b *\nnodes\na 5 12\nb 5 22 overlap=2\n");
}

TEST(Import, LetsAFaultCostItsComponentAlone) {
  const auto graphs = graphs_in("S\ta\tAC\tDP:f:1\nL\ta\t+\tlost\t+\t0M\nS\tb\tAC\tDP:f:1\n");
  ASSERT_EQ(graphs.size(), 2U);
  EXPECT_NE(graphs[0].find("\"lost\" is named, but never defined"), npos);
  EXPECT_EQ(graphs[1], "1\nnodes\nb 1 2 seq=AC\n");
}

TEST(Import, GathersTheRowsOfEachGroup) {
  ImportOptions options;
  options.choice.group = "gene";
  EXPECT_EQ(graphs_in("gene,from,to,reads\ng,a,b,1\nh,a,b,2\ng,b,c,3\n", options),
            (std::vector<std::string>{"3\na b 1\nb c 3\n", "2\na b 2\n"}));
}

TEST(Circles, AreOpenedOnlyIfNothingFeedsThem) {
  // A ring of 0, 1 and 2, which 3 leads into and 4 out of.
  const Digraph graph(5, {{0, 1, 0, 1}, {1, 2, 0, 1}, {2, 0, 0, 1}, {3, 0, 0, 1}, {2, 4, 0, 1}});
  const auto open = [&](double depth_outside) {
    return open_circles(graph,
                        {{900, 10}, {100, 20}, {900, 10}, {20, depth_outside}, {20, depth_outside}},
                        none, false);
  };
  EXPECT_EQ(open(10).opened_at, none);
  const Opening opening = open(1);
  ASSERT_NE(opening.opened_at, none);
  EXPECT_EQ(std::ranges::count(opening.is_cut, 1), 1);
  EXPECT_EQ(opening.starts, NodeList{opening.opened_at});
  EXPECT_EQ(opening.ends, NodeList{(opening.opened_at + 2) % 3});
}

}  // namespace
}  // namespace mfd::test
