#include <gtest/gtest.h>

#include <numeric>

#include "mfd/cli/filter/output_formats.hpp"
#include "mfd/text/export/unique_names.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

/// The graph must be one path, which gets the weight 5.
std::string written_as(std::string_view format, const std::string& graph) {
  const auto record = read_measured("# g\n" + graph);
  const InputGraph& input = record->instance.input;
  Route edges(input.edge_count());
  std::iota(edges.begin(), edges.end(), 0);
  record->answer.paths = {{5, ExtraFinder(input).complete(0, edges)}};
  std::string text;
  std::ranges::find(named_formats(), format, &NamedFormat::name)->format->append(text, *record);
  return UniqueNames().resolve(text);
}

/// The first and the last base of each exon line, and its strand.
std::string exons_in(std::string_view gtf) {
  std::string exons;
  for (std::forward_list<std::string> storage; !gtf.empty();) {
    const Fields cells = fields_of(take_line(gtf), '\t', storage);
    if (cells[2] == "exon")
      exons.append(cells[3]).append("-").append(cells[4]).append(cells[6]) += ' ';
  }
  return exons;
}

TEST(Gtf, JoinsExonsThatTouch) {
  EXPECT_EQ(
      exons_in(written_as(
          "gtf", "a b\nb c\nnodes\na 5 exon=c:1-9 strand=-\nb 5 exon=c:10-20\nc 5 exon=c:31-40\n")),
      "1-20- 31-40- ");
}

TEST(Gtf, TakesWhatLiesBetweenIntronsForExons) {
  EXPECT_EQ(
      exons_in(written_as(
          "gtf", "a b\nb c\nnodes\na 5 boundary=c:3-3\nb 5 intron=c:10-20\nc 5 intron=c:31-40\n")),
      "3-9. 21-30. 41-41. ");
}

TEST(Gtf, RefusesWhatIsNoTranscript) {
  for (const char* second : {"exon=d:20-29", "intron=c:5-29", ""})
    EXPECT_THROW(written_as("gtf", std::string("a b\nnodes\na 5 exon=c:1-9\nb 5 ") + second + '\n'),
                 Unsupported)
        << second;
}

TEST(Fasta, MergesOverlapsAndClosesACircle) {
  EXPECT_EQ(written_as("fasta", "a b\nnodes\na 5 seq=AACCG cut=1:b\nb 5 seq=CGTA overlap=2\n"),
            ">g.g0.path1 weight=5 share=1 circular=yes length=6\nAACCGT\n");
}

TEST(Gfa, TurnsSegmentsBackToTheirOwnStrand) {
  EXPECT_EQ(written_as("gfa", "a b\nnodes\na 5 seq=AAC\nb 4 seq=ACG overlap=2 reversed=yes\n"),
            "S\ta\tAAC\tLN:i:3\tDP:f:5\nS\tb\tCGT\tLN:i:3\tDP:f:4\nL\ta\t+\tb\t-\t2M\nP\tg.g0."
            "path1\ta+,b-\t*\twe:f:5\tsh:f:1\n");
}

TEST(UniqueNames, NumberANameThatIsTaken) {
  UniqueNames names;
  const std::string text = UniqueNames::defined("a") + ' ' + UniqueNames::used("a");
  EXPECT_EQ(names.resolve(UniqueNames::defined("a_2")), "a_2");
  EXPECT_EQ(names.resolve(text), "a a");
  EXPECT_EQ(names.resolve(text), "a_3 a_3");
}

}  // namespace
}  // namespace mfd::test
