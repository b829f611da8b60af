#include <gtest/gtest.h>

#include "support/certified.hpp"
#include "support/random_walks.hpp"

namespace mfd::test {
namespace {

bool has_tree(const Record& record) {
  return record.annotations.certificate.find(" tree ") != npos;
}

TEST(Certificates, ShowEveryMinimumOfAnExactFlow) {
  int trees = 0;
  for (const Shape& shape : {exact_shape, Shape{.nodes = 9, .paths = 9, .heaviest = 60}}) {
    for_random_graphs(shape, 500, [&](Case& next) {
      ASSERT_TRUE(solve_and_certify(*next.record));
      EXPECT_EQ(verdict_on(lines_of_stream(*next.record)), "certified");
      trees += has_tree(*next.record) ? 1 : 0;
    });
  }
  EXPECT_GT(trees, 200);
}

TEST(Certificates, ShowNearlyAllMinimaWithIntervalsAndSubpaths) {
  std::map<std::string, int> verdicts;
  for_feasible_variants(400, [&](Case& next, std::size_t minimum) {
    ASSERT_TRUE(solve_and_certify(*next.record));
    ASSERT_EQ(next.record->path_count(), minimum);
    const std::string verdict = verdict_on(lines_of_stream(*next.record));
    EXPECT_EQ(verdict, next.record->is_certified() ? "certified" : "uncertified");
    ++verdicts[verdict];
  });
  EXPECT_GT(verdicts["certified"], 10 * verdicts["uncertified"]);
}

TEST(Certificates, AreNeverWrongOnWalks) {
  int with_cycles = 0;
  for_wide_graphs(600, [&](WideCase& next) {
    if (!solve_and_certify(*next.record)) return;
    const bool is_certified = next.record->is_certified().value_or(false);
    EXPECT_EQ(verdict_on(lines_of_stream(*next.record)),
              is_certified ? "certified" : "uncertified");
    with_cycles += is_certified && next.instance().has_cycles() ? 1 : 0;
    if (!claim_one_path_more(*next.record)) return;
    try_to_certify(*next.record);
    EXPECT_EQ(verdict_on(lines_of_stream(*next.record)), "uncertified");
  });
  EXPECT_GT(with_cycles, 30);
}

// The prover searches with the checker's rules, so a rule that lost a decomposition would show
// here.
TEST(Certificates, AreNotFoundForOnePathTooMany) {
  const auto expect_none = [](Case& next) {
    if (!solve_and_certify(*next.record) || !claim_one_path_more(*next.record)) return;
    try_to_certify(*next.record);
    EXPECT_EQ(next.record->annotations.certificate, "");
  };
  for_feasible_variants(600, [&](Case& next, std::size_t) { expect_none(next); });
  for_random_graphs({.nodes = 8, .paths = 7, .heaviest = 1'000'000'000}, 200, expect_none);
  for_random_graphs({.nodes = 8, .paths = 7, .heaviest = 30, .subpaths = 3}, 200, expect_none);
}

}  // namespace
}  // namespace mfd::test
