#include "mfd/core/graph/node_facts.hpp"

#include <gtest/gtest.h>

namespace mfd::test {
namespace {

TEST(NodeTag, IsSpelledAsItIsRead) {
  for (const std::string_view text :
       {"exon=chr1:5-9", "intron=HLA:A:1-2", "boundary=c:7-7", "strand=+", "strand=-", "seq=ACgt",
        "overlap=30", "overlap=2:a:b", "cut=0:x", "reversed=yes", "lone=yes", "mirror_of=a+",
        "copy_of=b"}) {
    const NodeTag tag = NodeTag::read(text);
    EXPECT_FALSE(tag.is_wrong || tag.is<ForeignTag>()) << text;
    EXPECT_EQ(NodeTag{tag.fact}.text(), text);
  }
}

TEST(NodeTag, KeepsASpellingOfItsOwn) {
  const NodeTag tag = NodeTag::read("exon=c:007");
  EXPECT_EQ(std::get<Feature>(tag.fact).region(), "c:7-7");
  EXPECT_EQ(tag.text(), "exon=c:007");
  EXPECT_TRUE(NodeTag::read("strand=.").is<ForeignTag>());
  EXPECT_EQ(NodeTag::read("colour=red").text(), "colour=red");
}

TEST(NodeTag, IsWrongIfItsValueMakesNoSense) {
  for (const char* text : {"exon=1-9", "exon=:1-9", "exon=c:0-9", "exon=c:9-1",
                           "exon=c:1-4294967295", "seq=", "seq=AC1", "overlap=x", "cut=:a"})
    EXPECT_TRUE(NodeTag::read(text).is_wrong) << text;
}

TEST(NodeFacts, NameOnlyTheLinksWhoseOverlapDiffersFromTheFirst) {
  NodeFacts facts;
  std::optional<std::uint64_t> first;
  for (const Overlap link : {Overlap{30, "a"}, Overlap{30, "b"}, Overlap{0, "c"}})
    facts.add_overlap(link, first);
  ASSERT_EQ(facts.tags.size(), 2U);
  EXPECT_EQ(facts.tags[0].text() + ' ' + facts.tags[1].text(), "overlap=30 overlap=0:c");
}

}  // namespace
}  // namespace mfd::test
