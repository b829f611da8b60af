#include "mfd/solve/all_minima.hpp"

#include <gtest/gtest.h>

#include "mfd/bound/balanced_groups.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

using Runs = std::set<std::vector<int>>;

std::vector<int> numbers_of(const InputGraph& graph, const NodeList& nodes) {
  std::vector<int> numbers;
  for (const NodeId node : nodes) numbers.push_back(std::stoi(std::string(graph.names[node])));
  return numbers;
}

oracle::Paths oracle_paths(const InputGraph& graph, const Decomposition& paths) {
  oracle::Paths read;
  for (const WeightedPath& path : paths)
    read.emplace(path.weight, numbers_of(graph, graph.nodes_of(path.route)));
  return read;
}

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

/// One node joins all that come in to all that go out.
oracle::Graph random_hub(std::mt19937& random, std::array<std::vector<Flow>, 2>& sides) {
  sides = {std::vector<Flow>(2 + random() % 3), std::vector<Flow>(2 + random() % 3)};
  for (std::size_t path = 0; path < 5; ++path) {
    const auto weight = static_cast<Flow>(1 + random() % 9);
    for (std::vector<Flow>& side : sides) side[path < 2 ? path : random() % side.size()] += weight;
  }
  oracle::Graph graph;
  for (std::vector<Flow>& side : sides) std::erase(side, 0);
  for (int at = 0; at < std::ssize(sides[0]); ++at)
    graph.edges.push_back({at, 10, sides[0][at], sides[0][at]});
  for (int at = 0; at < std::ssize(sides[1]); ++at)
    graph.edges.push_back({10, 20 + at, sides[1][at], sides[1][at]});
  return graph;
}

TEST(AllMinima, DivideNoFlowThatIsSaidToBeUndivided) {
  std::size_t claims = 0;
  for (std::uint64_t seed = 0; seed < 400 * test_scale(); ++seed) {
    std::mt19937 random(seed);
    std::array<std::vector<Flow>, 2> sides;
    const oracle::Graph graph = random_hub(random, sides);
    const std::size_t minimum = oracle::minimum(graph).value();
    Budget budget;
    const std::vector<Flow> undivided = undivided_flows(sides[0], sides[1], minimum, budget);
    claims += undivided.size();
    for (const oracle::Paths& paths : oracle::all_minima(graph, minimum)) {
      for (const auto& [weight, nodes] : paths)
        ASSERT_TRUE(weight == sides[0][nodes[0]] ||
                    std::ranges::count(undivided, sides[0][nodes[0]]) == 0)
            << text_of(graph);
    }
  }
  EXPECT_GT(claims, 50U);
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
