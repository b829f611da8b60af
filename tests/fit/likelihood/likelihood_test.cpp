#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "mfd/core/model/fit_error.hpp"
#include "mfd/fit/fit.hpp"
#include "mfd/fit/likelihood/noise.hpp"
#include "mfd/fit/search/patterns.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/random_walks.hpp"

namespace mfd::test {
namespace {

void list_paths(const FlowGraph& graph, NodeId node, CountedWalk walk, CountedWalks& paths) {
  if (node == graph.sink()) {
    walk.tidy();
    paths.push_back(std::move(walk));
    return;
  }
  for (const EdgeId id : graph.out(node)) {
    walk.uses.push_back({id, 1});
    list_paths(graph, graph.edge(id).head, walk, paths);
    walk.uses.pop_back();
  }
}

/// Over all sets of so many more paths, at all weights up to `heaviest`.
FlowSum least_error(const Instance& instance, const FitTerms& terms,
                    std::span<const CountedWalk> paths, std::size_t more, Flow heaviest,
                    CountedWalks& chosen) {
  FlowSum least = fit_error(instance, terms, chosen, {});
  for (std::size_t at = 0; more > 0 && at < paths.size(); ++at) {
    for (Flow weight = 1; weight <= heaviest; ++weight) {
      chosen.push_back({weight, paths[at].uses});
      least = std::min(
          least, least_error(instance, terms, paths.subspan(at + 1), more - 1, heaviest, chosen));
      chosen.pop_back();
    }
  }
  return least;
}

// The search proves nothing, and rounds its weights last. So it may miss by a little, now and then.
TEST(Likelihood, AgreesWithExhaustiveSearch) {
  int tried = 0;
  int missed = 0;
  for_measured_graphs(600, [&](WideCase& next) {
    const Instance& instance = next.instance();
    if (instance.has_cycles() || !instance.problem.subpaths.empty()) return;
    CountedWalks paths;
    list_paths(instance.problem.graph, FlowGraph::source, {}, paths);
    if (paths.size() > 8) return;
    Flow heaviest = 1;
    for (const Edge& edge : instance.problem.graph.edges())
      heaviest = std::max(heaviest, edge.low + 1);
    Answer answer;
    Budget budget;
    fit(instance, {.most_paths = 2, .noise = {.dispersion = 0.3, .spread = 0.05}, .penalty = 2},
        answer, budget);
    ASSERT_EQ(verify_answer(instance, answer), std::nullopt);
    CountedWalks chosen;
    const Fit& found = answer.fit.value();
    const FlowSum least = least_error(instance, found.terms, paths, 2, heaviest, chosen);
    EXPECT_NEAR(static_cast<double>(found.error - least), 1000, 1001);
    ++tried;

    missed += found.error > least + 1 ? 1 : 0;
  });
  EXPECT_GT(tried, 100);
  EXPECT_LE(missed, tried / 25);
}

TEST(Likelihood, ChargesTheDevianceOfPoissonsLaw) {
  const auto cost = [](const std::string& text) {
    const FitTerms terms{&fit_models().front(), {}, {1, 0}, 6};
    return static_cast<double>(
               fit_error(read_measured(text)->instance, terms, {{50, {{0, 1}, {1, 1}}}}, {})) /
           1000;
  };
  EXPECT_NEAR(cost("s a 50\na t 70\n") - cost("s a 50\na t 50\n"), 70 * std::log(70 / 50.0) - 20,
              0.002);
}

TEST(Noise, IsEstimatedFromTheBalances) {
  for (const Noise truth : {Noise{1, 0}, Noise{1, 0.15}, Noise{8, 0}}) {
    std::mt19937 random(1);
    std::string text;
    for (int path = 0; path < 60; ++path) {
      const double mean = 100 << path % 6;
      const double deviation =
          std::sqrt(truth.dispersion * mean + std::pow(truth.spread * mean, 2));
      for (int node = 10 * path; node < 10 * path + 9; ++node) {
        const double weight = std::normal_distribution(mean, deviation)(random);
        text += std::to_string(node) + " " + std::to_string(node + 1) + " " +
                std::to_string(std::max(0L, std::lround(weight))) + "\n";
      }
    }
    const Noise noise = estimate_noise(read_measured(text)->instance, {}, {});
    EXPECT_NEAR(noise.dispersion / truth.dispersion, 1, 0.35);
    EXPECT_NEAR(noise.spread, truth.spread, 0.04);
  }
}

TEST(PatternCounts, AgreeWithAMap) {
  Random random;
  std::vector<Pattern> known{0};
  while (known.size() < 30) known.push_back(new_mark(random));
  std::vector<Pattern> chains(9);
  PatternCounts counts;
  for (int step = 0; step < 20'000; ++step) {
    Pattern& pattern = chains[random.below(chains.size())];
    const Pattern next = known[random.below(known.size())];
    if (next == pattern) continue;
    const double foreseen = counts.variety() + counts.change(pattern, next);
    counts.move(std::exchange(pattern, next), next);
    std::map<Pattern, int> sizes;
    for (const Pattern each : chains) sizes[each] += each != 0 ? 1 : 0;
    double variety = 0;
    for (const auto& [each, size] : sizes) variety += std::sqrt(size);
    ASSERT_NEAR(counts.variety(), variety, 1e-6);
    ASSERT_NEAR(foreseen, variety, 1e-6);
  }
}

}  // namespace
}  // namespace mfd::test
