#include "mfd/text/table/table.hpp"

#include <gtest/gtest.h>

#include "mfd/text/table/node_table.hpp"
#include "mfd/text/table/quoted_lines.hpp"

namespace mfd::test {
namespace {

class Tables : public testing::Test {
 protected:
  Dialect dialect_of(std::string_view text) { return find_dialect({&choice}, record, text, 1); }

  /// The cells of each row, with bars between them.
  std::string rows_of(std::string_view text) {
    Table table(dialect_of(text), record);
    std::string rows;
    for (std::uint64_t line = 1; !text.empty(); ++line) {
      if (!table.read(take_line(text), line, 0)) continue;
      for (const std::string_view cell : table.cells()) rows.append(cell) += '|';
      rows.back() = '\n';
    }
    return rows;
  }

  ColumnChoice choice;
  Record record;
};

TEST_F(Tables, WithoutTitlesLeaveTheColumnsToTheFirstRow) {
  const Dialect dialect = dialect_of("a b 3\nb c 3\n");
  EXPECT_TRUE(dialect.is_plain && !dialect.columns && record.diagnostics.empty());
}

TEST_F(Tables, HaveTheirColumnsFromTitlesBelowACaption) {
  const Dialect dialect = dialect_of("Junctions of May\nReads;To;From\n3;b;a\n");
  EXPECT_EQ(dialect.columns, (Columns{2, 1, 0, 0, 3}));
  EXPECT_EQ(dialect.separator, ';');
  EXPECT_EQ(dialect.first_row_line, 3U);
}

TEST_F(Tables, GiveRowNamesAColumn) {
  const Dialect dialect = dialect_of("\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 3\n");
  EXPECT_EQ(dialect.columns, (Columns{1, 2, 3, 3, 4}));
  EXPECT_FALSE(dialect.has_unproven_index);
}

TEST_F(Tables, WarnOfAGuessAtItsLine) {
  const Dialect dialect = dialect_of("0,1,2\na,b,3\n");
  EXPECT_EQ(dialect.titles.size(), 3U);
  ASSERT_EQ(record.diagnostics.size(), 1U);
  EXPECT_EQ(record.diagnostics[0].place.line, 1U);
}

TEST_F(Tables, FollowTheUsersChoiceOfColumns) {
  choice = {{"b", "a", "x"}, "gene"};
  EXPECT_EQ(dialect_of("gene,a,b,x,y\ng,u,v,1,2\n").columns, (Columns{2, 1, 3, 3, 5, 0}));
  EXPECT_THROW(dialect_of("gene,a,b,y\ng,u,v,2\n"), ParseError);
}

TEST_F(Tables, SetAsideTotalsAndRepeatedTitles) {
  EXPECT_EQ(rows_of("from,to,reads\n\"a,1\",b,3\nfrom,to,reads\nb,c,3\nTotal,,6\n"),
            "a,1|b|3\nb|c|3\n");
  EXPECT_EQ(record.diagnostics.size(), 1U);
  EXPECT_THROW(rows_of("from,to,reads\na,b,3\nb,c\n"), ParseError);
}

TEST_F(Tables, OfNodesCountBedsStartsFromZero) {
  constexpr std::string_view row = "c1\t99\t200\te1\t7\t-";
  const std::string text = "chrom\tchromStart\tchromEnd\tname\tdepth\tstrand\n" + std::string(row);
  const auto recognise = [](const Fields& cells) { return NodeColumns::recognise(cells, ""); };
  Table table(find_dialect({.recognise = recognise}, record, text, 1), record);
  ASSERT_TRUE(table.read(row, 2, 0));
  const NodeRow node = NodeColumns(table.dialect().titles, npos).read(table);
  EXPECT_EQ(node.name, "e1");
  EXPECT_EQ(node.weight.low, "7");
  EXPECT_EQ(node.facts.tags.at(0).text(), "exon=c1:100-200");
  EXPECT_TRUE(node.facts.lies_on(Strand::reverse));
}

TEST_F(Tables, KeepTheirLineNumbersWhereACellHasALineBreak) {
  EXPECT_EQ(join_quoted_lines("\"a\nb\",c,1\nc,d,1\n", 1, record), "\"a b\",c,1\n\nc,d,1\n");
  EXPECT_EQ(join_quoted_lines("# 5\" tall\n\"a\",c,1\n", 1, record), std::nullopt);
}

}  // namespace
}  // namespace mfd::test
