#include "mfd/exact/solve/all_minima.hpp"

#include <gtest/gtest.h>

#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

using Runs = std::set<std::vector<int>>;

Runs runs_in(const oracle::Paths& paths) {
  Runs runs;
  for (const auto& [weight, nodes] : paths) {
    for (auto first = nodes.begin(); first != nodes.end(); ++first) {
      for (auto last = first + 1; last != nodes.end(); ++last) runs.emplace(first, last + 1);
    }
  }
  return runs;
}

Runs maximal_common_runs(const std::set<oracle::Paths>& minima) {
  Runs common = runs_in(*minima.begin());
  for (const oracle::Paths& paths : minima) {
    const Runs own = runs_in(paths);
    std::erase_if(common, [&](const std::vector<int>& run) { return !own.contains(run); });
  }
  Runs maximal = common;
  for (const std::vector<int>& run : common) {
    maximal.erase({run.begin() + 1, run.end()});
    maximal.erase({run.begin(), run.end() - 1});
  }
  return maximal;
}

void check_facts(const Instance& instance, const std::set<oracle::Paths>& minima,
                 std::optional<MinimumFacts>& facts, Ticks first_slice) {
  Answer answer;
  Budget budget;
  find_minimum_facts(instance, answer, facts, budget, first_slice);
  ASSERT_TRUE(facts && facts->is_decided() && answer.paths);
  Runs found;
  for (const NodeList& nodes : facts.value().safe_paths)
    EXPECT_TRUE(found.insert(numbers_of(instance.input, nodes)).second);
  EXPECT_EQ(found, maximal_common_runs(minima));
  EXPECT_EQ(facts.value().is_unique, minima.size() == 1);
  const std::optional<Decomposition>& second = facts.value().second;
  ASSERT_EQ(second.has_value(), minima.size() > 1);
  if (!second) return;
  EXPECT_TRUE(minima.contains(oracle_paths(instance.input, *second)));
  EXPECT_NE(oracle_paths(instance.input, *second),
            oracle_paths(instance.input, answer.paths.value()));
}

// With long slices the list of all minima decides, and with short ones the single candidates do.
TEST(AllMinima, AgreeWithEnumeration) {
  std::array<int, 2> by_uniqueness{};
  for_feasible_variants(300, [&](Case& next, std::size_t minimum) {
    const std::set<oracle::Paths> minima = oracle::all_minima(next.graph, minimum);
    ++by_uniqueness[minima.size() == 1 ? 1 : 0];
    for (const Ticks first_slice : {1, 1'000'000}) {
      std::optional<MinimumFacts> facts;
      check_facts(next.record->instance, minima, facts, first_slice);
    }
  });
  EXPECT_GT(std::min(by_uniqueness[0], by_uniqueness[1]), 100);
}

TEST(AllMinima, GoOnFromWhatTimeAllowed) {
  int resumed = 0;
  for_feasible_variants(100, [&](Case& next, std::size_t minimum) {
    const Instance& instance = next.record->instance;
    Answer answer;
    Budget budget;
    solve(instance, {}, answer, budget);
    budget.set_time_limit(0);
    budget.look_at_clock();
    std::optional<MinimumFacts> facts;
    find_minimum_facts(instance, answer, facts, budget);
    if (facts.value().is_decided() || facts.value().second) return;
    ++resumed;
    check_facts(instance, oracle::all_minima(next.graph, minimum), facts, 1);
  });
  EXPECT_GT(resumed, 50);
}

}  // namespace
}  // namespace mfd::test
