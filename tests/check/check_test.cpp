// mfd-check as a doubter would try it.

#include <gtest/gtest.h>

#include "support/certified.hpp"

namespace mfd::test {
namespace {

bool is_of_certificate(const std::string& line) { return line.starts_with("@certificate "); }

/// What a word of a certificate may be turned into; nothing among it.
check::Words misspellings(const std::string& word) {
  check::Words others{"",   word + ' ' + word, ".",     "0",  "e0",
                      "s0", "0e0 .",           "0w1 .", "64", "18446744073709551615"};
  for (std::size_t at = 0; at < word.size(); ++at) {
    for (const int step : {-1, 1}) {
      if (is_digit(word[at])) others.emplace_back(word)[at] = static_cast<char>(word[at] + step);
    }
    if (word[at] == 'e' || word[at] == 'w') others.emplace_back(word)[at] ^= 'e' ^ 'w';
  }
  return others;
}

void for_each_edit(const check::Words& lines,
                   const std::function<void(const check::Words&)>& visit) {
  for (std::size_t at = 0; at < lines.size(); ++at) {
    if (!is_of_certificate(lines[at])) continue;
    check::Words edited = lines;
    const check::Words words = check::split(lines[at]);
    for (std::size_t changed = 1; changed < words.size(); ++changed) {
      for (const std::string& other : misspellings(words[changed])) {
        edited[at].clear();
        for (std::size_t word = 0; word < words.size(); ++word)
          edited[at] += (word == changed ? other : words[word]) + ' ';
        visit(edited);
      }
    }
    edited[at] = lines[at];
    edited.insert(edited.begin() + at, lines[at]);
    visit(edited);
    edited.erase(edited.begin() + at, edited.begin() + at + 2);
    visit(edited);
  }
}

TEST(Check, CertifiesNoFalseClaimAfterAnySingleEdit) {
  std::size_t edits = 0;
  for_feasible_variants(60, [&](Case& next, std::size_t minimum) {
    ASSERT_TRUE(solve_and_certify(*next.record));
    if (!next.record->is_certified() || !claim_one_path_more(*next.record)) return;
    ASSERT_GT(next.record->path_count(), minimum);
    const check::Words lines = lines_of_stream(*next.record);
    EXPECT_EQ(verdict_on(lines), "wrong");
    for_each_edit(lines, [&](const check::Words& edited) {
      ++edits;
      EXPECT_NE(verdict_on(edited), "certified");
    });
  });
  EXPECT_GT(edits, 10'000);
}

TEST(Check, TakesNoCertificateOfAnotherGraphForAFalseClaim) {
  std::vector<std::string> certificates;
  for_feasible_variants(60, [&](Case& next, std::size_t) {
    ASSERT_TRUE(solve_and_certify(*next.record));
    certificates.emplace_back(next.record->annotations.certificate);
    if (!claim_one_path_more(*next.record)) return;
    for (const std::string& other : certificates) {
      next.record->annotations.certificate = other;
      EXPECT_NE(verdict_on(lines_of_stream(*next.record)), "certified") << other;
    }
  });
}

/// Two edges in a row have this flow, and so many paths of weight 1 are said to be the fewest.
check::Words two_edges(const std::string& flow, std::size_t paths,
                       const check::Words& certificate) {
  check::Words lines{"@mfd 1 graph=0", "s m " + flow, "m t " + flow};
  lines.insert(lines.end(), paths, "@path 1 s m t");
  const std::string count = std::to_string(paths);
  lines.push_back("@status optimal paths=" + count + " lower_bound=" + count);
  for (const std::string& line : certificate) lines.push_back("@certificate " + line);
  lines.emplace_back("@end 0");
  return lines;
}

// Three paths do not fit into a flow of 2, which says nothing about one.
TEST(Check, TakesNoRefutationOfMorePathsThanThereIsFlow) {
  EXPECT_EQ(verdict_on(two_edges("1", 1, {"levels 0 1 2", "part 1 1", "anchors e0"})), "certified");
  EXPECT_EQ(verdict_on(two_edges("2", 2, {"levels 0 1 2", "part 1 4", "anchors e0", "tree ."})),
            "wrong");
}

TEST(Check, TakesNoAnchorsThatShareAPathOrNeedNone) {
  EXPECT_EQ(verdict_on(two_edges("2", 2, {"levels 0 1 2", "part 1 2", "anchors e0 e1"})), "wrong");
  EXPECT_EQ(verdict_on(two_edges("2", 2, {"levels 0 1 2", "part 1 2", "anchors e0 e0"})), "wrong");
  EXPECT_EQ(verdict_on(two_edges("0 2", 1, {"levels 0 1 2", "part 1 1", "anchors e0"})), "wrong");
  EXPECT_EQ(verdict_on(two_edges("0 2", 1, {"levels 0 0 1"})), "wrong");
}

TEST(Check, RefusesTreesOfAbsurdDepthOrSize) {
  for (const std::size_t steps : {2'000, 2'000'000}) {
    std::string tree = "tree";
    for (std::size_t step = 0; step < steps; ++step) tree += " 0w9";
    EXPECT_EQ(verdict_on(two_edges("2", 2, {"levels 0 1 2", "part 1 2", "anchors e0", tree})),
              "uncertified");
  }
}

}  // namespace
}  // namespace mfd::test
