#include <gtest/gtest.h>

#include "mfd/core/graph/verify.hpp"
#include "mfd/exact/solve/given_weights.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

void expect_minimum(const Record& record, const SolveOptions& options,
                    std::optional<std::size_t> minimum, Answer answer = {}) {
  Budget budget;
  solve(record.instance, options, answer, budget);
  ASSERT_EQ(name_of(answer.status()), minimum ? "optimal" : "infeasible") << answer.reason;
  EXPECT_EQ(answer.reason.empty(), minimum.has_value());
  if (!minimum) return;
  EXPECT_EQ(answer.lower, minimum);
  EXPECT_EQ(find_fault(record.instance.input, answer.paths.value()), std::nullopt);
}

TEST(Solve, SearchAgreesWithExhaustiveSearchWithAndWithoutYToV) {
  for_all_variants(500, [](Case& next, std::optional<std::size_t> minimum) {
    for (const bool y_to_v : {true, false})
      expect_minimum(*next.record, {Engine::search, {.y_to_v = y_to_v}, {}}, minimum);
  });
}

TEST(Solve, CbcAgreesWithExhaustiveSearchWithAndWithoutYToV) {
  for_all_variants(60, [](Case& next, std::optional<std::size_t> minimum) {
    for (const bool y_to_v : {true, false})
      expect_minimum(*next.record, {Engine::cbc, {.y_to_v = y_to_v}, {}}, minimum);
  });
}

TEST(Solve, CbcAgreesWithExhaustiveSearchUnderAnySwitches) {
  unsigned pattern = 0;
  for_all_variants(16, [&](Case& next, std::optional<std::size_t> minimum) {
    const auto on = [&](unsigned bit) { return (pattern >> bit & 1U) != 0; };
    expect_minimum(*next.record, {Engine::cbc, {on(0), on(1), on(2), on(3), on(4), on(5)}, {}},
                   minimum);
    pattern += 5;
  });
}

TEST(Solve, ContinuesFromWhatOtherStagesFound) {
  for_all_variants(200, [](Case& next, std::optional<std::size_t> minimum) {
    for (const Method method : {Method::greedy_width, Method::best}) {
      Answer answer;
      Budget budget;
      improve_by_heuristic(next.record->instance, method, answer, budget);
      improve_lower_bound(next.record->instance, answer, budget);
      ASSERT_EQ(answer.infeasible, !minimum);
      ASSERT_EQ(verify_answer(next.record->instance, answer), std::nullopt);
      expect_minimum(*next.record, {}, minimum, answer);
    }
  });
}

TEST(Solve, GivenWeightsAgreeWithExhaustiveSearch) {
  const std::vector<std::vector<Flow>> sets{{1, 2, 4}, {2, 3}, {1, 5}, {2}, {3, 4, 5, 40}};
  std::size_t turn = 0;
  for (const Shape& shape :
       {Shape{.nodes = 5, .paths = 3}, Shape{.nodes = 4, .paths = 3, .intervals = true}}) {
    for_random_graphs(shape, 60, [&](Case& next) {
      next.graph.weights = next.record->instance.input.weights = sets[++turn % sets.size()];
      expect_minimum(*next.record, {Engine::cbc, {.y_to_v = turn % 2 == 0}, {}},
                     oracle::minimum(next.graph));
    });
  }
}

TEST(Solve, GuessedWeightsNeverClaimMoreThanTheTrueMinimum) {
  int above_minimum = 0;
  for_random_graphs(exact_shape, 40, [&](Case& next) {
    const std::size_t minimum = oracle::minimum(next.graph).value();
    for (const WeightGuess guess : {WeightGuess{2, true}, WeightGuess{4, false}}) {
      Answer answer;
      Budget budget;
      solve_with_guessed_weights(next.record->instance, guess, {}, answer, budget);
      EXPECT_EQ(find_fault(next.record->instance.input, answer.paths.value()), std::nullopt);
      EXPECT_LE(answer.lower, minimum);
      above_minimum += answer.paths->size() > minimum ? 1 : 0;
    }
  });
  EXPECT_GT(above_minimum, 0);
}

TEST(Solve, IntervalsOfOneValueNeedNotBeConserved) {
  expect_minimum(*read_record("a b 1 1\nb c 2 2\n"), {}, std::nullopt);
  expect_minimum(*read_record("a b 2 2\nb c 2 2\n"), {}, 1);
}

TEST(Solve, APartThatNeedsNoPathGetsNone) {
  const auto record =
      read_record("s a 3 100\na c 0 5\nc d 0 5\nd t 3 5\na b 0 5\na b 0 6\nb t 0 5\nb t 0 6\n");
  for (const Engine engine : {Engine::search, Engine::cbc})
    expect_minimum(*record, {engine, {}, {}}, 1);
}

TEST(Solve, CertifyTakesBackWhatItCannotConfirm) {
  const auto record = read_record("s t 5\n");
  Answer wrong_paths{{Decomposition{{4, {0}}}, 1}, false, {}};
  EXPECT_TRUE(verify_answer(record->instance, wrong_paths));
  EXPECT_EQ(wrong_paths.status(), Status::unsolved);
  Answer wrong_bound{{Decomposition{{5, {0}}}, 2}, false, {}};
  EXPECT_TRUE(verify_answer(record->instance, wrong_bound));
  EXPECT_EQ(wrong_bound.status(), Status::feasible);
}

}  // namespace
}  // namespace mfd::test
