// No claim may rest on what an edge without an upper limit is let to carry.

#include <gtest/gtest.h>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/solve/all_minima.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/near_limit.hpp"
#include "support/random_walks.hpp"

namespace mfd::test {
namespace {

/// Also counts the answers that put more than max_flow on an edge.
Answer expect_at_most(const Instance& instance, std::size_t minimum, int& past_limit) {
  Answer answer;
  Budget budget;
  budget.set_time_limit(0.02);
  try {
    solve(instance, {Engine::search, {}, {}}, answer, budget);
  } catch (const Abandoned&) {  // the walks are too long
  }
  EXPECT_EQ(verify_answer(instance, answer), std::nullopt);
  EXPECT_FALSE(answer.infeasible) << answer.reason;
  EXPECT_LE(answer.lower, minimum);
  if (answer.closed() && !instance.input.edges.empty())
    past_limit += std::ranges::max(
                      sums_on_edges(answer.paths.value(), instance.input.edges.size())) > max_flow
                      ? 1
                      : 0;
  return answer;
}

bool holds_run(const oracle::Paths& paths, const std::vector<int>& run) {
  return std::ranges::any_of(paths, [&](const auto& path) {
    const std::vector<int>& nodes = path.second;
    return std::search(nodes.begin(), nodes.end(), run.begin(), run.end()) != nodes.end();
  });
}

TEST(NearTheLimit, BoundsAndSafePathsAgreeWithExhaustiveSearch) {
  int past_limit = 0;
  int studied = 0;
  for_feasible_variants(200, [&](Case& next, std::size_t minimum) {
    const Instance instance = near_limit(next.record->instance).instance;
    Answer answer = expect_at_most(instance, minimum, past_limit);
    if (!answer.paths) return;
    Budget budget;
    const std::set<oracle::Paths> minima = oracle::all_minima(next.graph, minimum);
    const auto expect_in_all = [&](const std::vector<NodeList>& runs) {
      for (const NodeList& nodes : runs) {
        for (const oracle::Paths& paths : minima)
          EXPECT_TRUE(holds_run(paths, numbers_of(instance.input, nodes)));
      }
    };
    expect_in_all(
        instance.input.nodes_of(maximal_safe_paths(instance.problem.graph, *answer.paths, budget)));
    if (answer.lower < minimum) return;
    // The oracle's minima are then minima here too.
    budget.set_time_limit(0.005);
    std::optional<MinimumFacts> facts;
    find_minimum_facts(instance, answer, facts, budget);
    EXPECT_FALSE(facts.value().is_unique == true && minima.size() > 1);
    expect_in_all(facts.value().safe_paths);
    ++studied;
  });
  EXPECT_GT(past_limit, 100);
  EXPECT_GT(studied, 100);
}

TEST(NearTheLimit, WalksAgreeWithExhaustiveSearch) {
  int past_limit = 0;
  for_wide_graphs(1000, [&](WideCase& next) {
    if (next.minimum)
      expect_at_most(near_limit(next.instance()).instance, *next.minimum, past_limit);
  });
  EXPECT_GT(past_limit, 50);
}

TEST(NearTheLimit, NothingIsClaimedWhereTheCapIsTooLow) {
  std::string text = "a b *\nb c *\nc d *\n";
  for (int end = 0; end < 200; ++end)
    text += "s" + std::to_string(end) + " a 1000000000000000\nd t" + std::to_string(end) +
            " 1000000000000000\n";
  const auto record = read_record(text);
  ASSERT_TRUE(record->instance.problem.is_cap_too_low());
  Answer answer;
  Budget budget;
  EXPECT_THROW(solve(record->instance, {}, answer, budget), Abandoned);
  answer = {{{}, 500}, true, "from a search"};
  verify_answer(record->instance, answer);
  EXPECT_EQ(std::pair(answer.infeasible, answer.lower), std::pair(false, std::size_t{200}));
}

TEST(NestedSubpaths, AskForNothingMore) {
  std::size_t dropped = 0;
  for_random_graphs({.nodes = 7, .paths = 4, .heaviest = 4, .subpaths = 24, .odd = false}, 150,
                    [&](Case& next) {
                      dropped += next.graph.subpaths.size() - next.problem().subpaths.size();
                      Answer answer;
                      Budget budget;
                      solve(next.record->instance, {}, answer, budget);
                      EXPECT_EQ(verify_answer(next.record->instance, answer), std::nullopt);
                      EXPECT_EQ(answer.infeasible ? std::nullopt : std::optional(answer.lower),
                                oracle::minimum(next.graph));
                    });
  EXPECT_GT(dropped, 1000U);
}

}  // namespace
}  // namespace mfd::test
