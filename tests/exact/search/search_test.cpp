#include "mfd/exact/search/search.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"
#include "mfd/exact/search/equations.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

constexpr Ticks endless = Ticks{1} << 50U;

/// With `slice` = 1 the search pauses, and is replayed, at every node.
Outcome decide(const Problem& problem, std::size_t k, Ticks slice) {
  Budget budget;
  const SearchModel model(problem, budget);
  FailureCounts failures(model.rows.size(), 1);
  Search search(model, k, failures);
  Outcome outcome = search.advance(1, budget);
  while (outcome == Outcome::paused) outcome = search.advance(slice, budget);
  if (outcome == Outcome::found) {
    const Decomposition paths = search.take_paths();
    EXPECT_EQ(paths.size(), k);
    EXPECT_TRUE(decomposes(problem, paths));
  }
  return outcome;
}

// No bound helps here: the search alone has to refute each k below the minimum.
void check_every_k(Case& next, std::size_t minimum) {
  for (const bool contract : {false, true}) {
    const Reduction reduction(next.problem(), contract);
    for (std::size_t k = 1; k <= minimum; ++k) {
      EXPECT_EQ(decide(reduction.reduced(), k, contract ? 1 : endless),
                k == minimum ? Outcome::found : Outcome::refuted)
          << k;
    }
  }
}

TEST(Search, AgreesWithExhaustiveSearch) { for_feasible_variants(400, check_every_k); }

TEST(Search, AgreesWithExhaustiveSearchWhereWeightsAreTangled) {
  for_random_graphs({.nodes = 7, .paths = 5, .heaviest = 12, .odd = false}, 150,
                    [](Case& next) { check_every_k(next, oracle::minimum(next.graph).value()); });
}

TEST(Search, FindsPlantedPathsOfAnySize) {
  for (const int heaviest : {30, 1'000'000'000}) {
    for_random_graphs({.nodes = 12, .paths = 9, .heaviest = heaviest}, 60, [](Case& next) {
      const Reduction reduction(next.problem());
      std::size_t k = 1;
      while (k <= 9 && decide(reduction.reduced(), k, endless) == Outcome::refuted) ++k;
      EXPECT_LE(k, 9U);
    });
  }
}

TEST(Search, IsTheSameWithEveryInstructionSet) {
  for (const int heaviest : {300, 1'000'000'000}) {
    for_random_graphs({.nodes = 12, .paths = 9, .heaviest = heaviest}, 30, [](Case& next) {
      const Reduction reduction(next.problem());
      std::set<std::tuple<Outcome, Ticks, FailureCounts>> traces;
      for (int level = 0; level <= static_cast<int>(widest_instructions()); ++level) {
        Budget budget;
        const SearchModel model(reduction.reduced(), budget);
        FailureCounts failures(model.rows.size(), 1);
        Branch branch;
        Decomposition found;
        const Outcome outcome =
            explore({model, 8, {{model.anchors, 8}}, branch, failures, 200'000, budget, found},
                    static_cast<Instructions>(level));
        traces.emplace(outcome, budget.ticks(), failures);
      }
      EXPECT_EQ(traces.size(), 1U);
    });
  }
}

TEST(Search, WorksPastAnyWordSize) {
  for (const std::size_t width : {30U, 31U, 63U, 130U, 300U}) {
    // Equal pairs pass straight through; the last four flows need three paths.
    std::string text = "s v 7\ns v 5\nv t 4\nv t 8\n";
    for (std::size_t pair = 1; pair < width; ++pair)
      text += "s v " + std::to_string(100 * pair) + "\nv t " + std::to_string(100 * pair) + "\n";
    const auto record = read_record(text);
    EXPECT_EQ(decide(record->instance.problem, width + 1, endless), Outcome::refuted);
    EXPECT_EQ(decide(record->instance.problem, width + 2, endless), Outcome::found);
  }
}

bool add(Equations& equations, const std::vector<int>& coefficients, Flow total) {
  std::copy(coefficients.begin(), coefficients.end(), equations.draft().begin());
  Ticks ticks = 0;
  return equations.add(total, ticks);
}

TEST(Equations, RejectWhatHasNoIntegerSolution) {
  Equations equations;
  for (const Flow last : {4, 5}) {
    equations.reset(3);
    ASSERT_TRUE(add(equations, {1, 1, 0}, 3) && add(equations, {0, 1, 1}, 5));
    EXPECT_EQ(add(equations, {1, 0, 1}, last), last == 4);
  }
}

TEST(Equations, KeepAPlantedSolutionEvenWhereCoefficientsGrow) {
  for (const std::size_t unknowns : {4U, 12U, 60U}) {
    std::mt19937_64 random(unknowns);
    std::vector<Flow> planted(unknowns);
    for (Flow& value : planted) value = static_cast<Flow>(random() % max_flow);
    Equations equations;
    equations.reset(unknowns);
    for (std::size_t count = 0; count < 2 * unknowns; ++count) {
      std::vector<int> row(unknowns);
      for (int& coefficient : row) coefficient = static_cast<int>(random() % 2);
      ASSERT_TRUE(add(equations, row,
                      std::inner_product(row.begin(), row.end(), planted.begin(), Flow{0})));
      for (std::size_t index = 0; index < equations.size(); ++index) {
        FlowSum sum = 0;
        for (std::size_t at = 0; at < unknowns; ++at)
          sum += FlowSum{equations.coefficients(index)[at]} * planted[at];
        ASSERT_TRUE(sum == equations.total(index));
      }
    }
  }
}

}  // namespace
}  // namespace mfd::test
