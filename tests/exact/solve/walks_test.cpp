#include <gtest/gtest.h>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/verify.hpp"
#include "mfd/exact/bound/anchors.hpp"
#include "mfd/exact/bound/condensation.hpp"
#include "mfd/exact/bound/independent_paths.hpp"
#include "mfd/exact/heuristic/walk_order.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/search/walk_search.hpp"
#include "mfd/exact/solve/reweighing.hpp"
#include "mfd/exact/solve/split_problem.hpp"
#include "mfd/exact/solve/walk_steps.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/random_walks.hpp"
#include "text/stream/round_trip.hpp"

namespace mfd::test {
namespace {

Answer solved(const Instance& instance, Answer answer = {}) {
  Budget budget;
  budget.set_time_limit(60);
  solve(instance, {}, answer, budget);
  EXPECT_EQ(verify_answer(instance, answer), std::nullopt);
  EXPECT_TRUE(answer.closed() || answer.infeasible) << answer.reason;
  return answer;
}

void expect_minimum(const WideCase& next, const Answer& answer) {
  if (next.minimum) {
    EXPECT_TRUE(answer.closed() && answer.lower <= next.minimum) << answer.lower << answer.reason;
  }
  if (next.has_unlimited_edges) return;
  EXPECT_EQ(answer.infeasible ? std::nullopt : std::optional(answer.lower), next.minimum);
}

TEST(Walks, AgreeWithExhaustiveSearch) {
  std::map<std::string, int> seen;
  for_wide_graphs(4000, [&](WideCase& next) {
    const Answer answer = solved(next.instance());
    expect_minimum(next, answer);
    if (next.instance().has_cycles())
      ++seen[answer.infeasible ? "infeasible" : std::string(name_of(answer.proof))];
    if (next.instance().problem.has_gaps) ++seen["gaps"];
  });
  for (const char* kind : {"infeasible", "bound", "search", "gaps"})
    EXPECT_GT(seen[kind], 20) << kind;
}

TEST(Walks, GoOnFromWhatOtherStagesFound) {
  for_wide_graphs(1000, [](WideCase& next) {
    for (const Method method : {Method::greedy_width, Method::best}) {
      Answer answer;
      Budget budget;
      improve_lower_bound(next.instance(), answer, budget);
      improve_by_heuristic(next.instance(), method, answer, budget);
      ASSERT_EQ(verify_answer(next.instance(), answer), std::nullopt);
      expect_minimum(next, solved(next.instance(), answer));
    }
  });
}

/// Decides the slots with no bound or heuristic to help.
bool can_fill(const Problem& problem, const std::vector<WalkSlot>& slots) {
  Budget budget;
  FailureCounts failures;
  return WalkSearch(problem, slots, failures).advance(Ticks{1} << 50U, budget) == Outcome::found;
}

TEST(WalkSearch, RefutesEachCountBelowTheMinimumWithAndWithoutYToV) {
  for_wide_graphs(2000, [](WideCase& next) {
    if (!next.minimum || next.has_unlimited_edges || *next.minimum == 0) return;
    for (const bool contract : {false, true}) {
      const Reduction reduction(next.instance().problem, contract);
      const Problem& problem = reduction.reduced();
      EXPECT_TRUE(can_fill(problem, slots_for_feasibility(problem)));
      const Condensation condensation(problem);
      Budget budget;
      std::vector<EdgeId> anchors = edge_anchors(condensation.problem().graph, budget).edges;
      for (EdgeId& id : anchors) id = condensation.original_edge(id);
      ASSERT_LE(anchors.size(), next.minimum);
      for (std::size_t k = std::max<std::size_t>(anchors.size(), 1); k <= next.minimum; ++k) {
        EXPECT_EQ(can_fill(problem, slots_for_any_walks(k, anchors)), k == next.minimum) << k;
        EXPECT_EQ(can_fill(problem, slots_for_any_walks(k, {})), k == next.minimum) << k;
      }
    }
  });
}

TEST(Reweighing, KeepsADecompositionAndMostlyReachesTheMinimum) {
  int above = 0;
  int still_above = 0;
  for_wide_graphs(2000, [&](WideCase& next) {
    if (!next.minimum || next.has_unlimited_edges) return;
    Budget budget;
    Answer answer;
    const Problem& problem = next.instance().problem;
    SplitWalks split(problem, any_walks(next.instance(), WalkEffort::all, answer, budget).value());
    above += split.path_count() > next.minimum ? 1 : 0;
    for (std::size_t part = 0; part < split.part_count(); ++part) {
      CountedWalks& walks = split.bounds(part).paths.value();
      Reweighing reweighing(split.problem(part), Random(1));
      for (int turn = 0; turn < 12; ++turn) {
        if (reweighing.advance(edges_of(walks), 20'000, budget) == Outcome::found)
          walks = reweighing.take_walks();
      }
    }
    answer.paths = put_in_order(problem, split.walks(), budget);
    ASSERT_EQ(verify_answer(next.instance(), answer), std::nullopt);
    ASSERT_GE(split.path_count(), next.minimum);
    still_above += split.path_count() > next.minimum ? 1 : 0;
  });
  EXPECT_LT(5 * still_above, above);
}

TEST(SafeWalks, CannotBeAvoidedAndTheIndependentOnesNeedAWalkEach) {
  int long_ones = 0;
  for_wide_graphs(1000, [&](WideCase& next) {
    if (!next.minimum) return;
    Budget budget;
    const Instance& instance = next.instance();
    const auto safe = maximal_safe_paths(
        instance.problem.graph, any_decomposition(instance, next.record->answer, budget).value(),
        budget);
    for (const Route& route : safe) {
      std::vector<int> nodes;
      for (const NodeId node : instance.input.nodes_of(route))
        nodes.push_back(std::stoi(std::string(instance.input.names[node])));
      EXPECT_FALSE(oracle::can_avoid(next.graph, nodes)) << testing::PrintToString(nodes);
      long_ones += nodes.size() > std::set(nodes.begin(), nodes.end()).size() + 1 ? 1 : 0;
    }
    EXPECT_LE(antichain_safe_paths(instance.problem.graph, safe, budget).size(), next.minimum);
  });
  EXPECT_GT(long_ones, 20);
}

TEST(Walks, SurviveTheStream) {
  for_wide_graphs(500, [](WideCase& next) { EXPECT_EQ(check_round_trip(next.text), ""); });
}

TEST(Walks, KeepSubpathsInOnePieceWhereTheyCan) {
  const std::string loops = "s v 1\nv a 1\na v 1\nv b 1\nb v 1\nv c 1\nc v 1\nv t 1\nsubpaths\n";
  for (const auto& [subpaths, whole] :
       std::vector<std::pair<std::string, Flags>>{{"c v b\nb v a\n", {1, 1}},
                                                  {"s v b\nb v a\nc v t\n", {1, 1, 1}},
                                                  {"a v b\nb v a\n", {1, 0}},
                                                  {"s v t\nc v a\n", {0, 1}}}) {
    const auto record = read_record(loops + subpaths, true);
    const Answer answer = solved(record->instance);
    ASSERT_EQ(answer.lower, 1U);
    EXPECT_EQ(subpaths_in_one_piece(record->instance.input, answer.paths.value()), whole)
        << subpaths;
  }
}

TEST(Walks, OfAnyWeightAreFound) {
  for (unsigned seed = 0; seed < 100 * test_scale() && !HasFailure(); ++seed) {
    std::mt19937 random(seed);
    std::map<std::pair<std::string, std::string>, Flow> flows;
    const std::size_t planted = 2 + random() % 3;
    for (std::size_t walk = 0; walk < planted; ++walk) {
      const Flow weight = power_of_ten(3 + static_cast<int>(seed % 7)) -
                          static_cast<Flow>(random() % (seed % 2 == 0 ? 3 : 900));
      std::string node = "s" + std::to_string(walk);
      for (int step = 0; step < 7; ++step) {
        const std::string next = step == 6 ? "t" : std::to_string(random() % 4);
        flows[{std::exchange(node, next), next}] += weight;
      }
    }
    std::string text;
    for (const auto& [ends, flow] : flows)
      text += ends.first + " " + ends.second + " " + std::to_string(flow) + "\n";
    SCOPED_TRACE(text);
    EXPECT_EQ(solved(read_record(text, true)->instance).lower, planted);
  }
}

}  // namespace
}  // namespace mfd::test
