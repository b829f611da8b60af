// Flows that differ by a unit or two in many thousands are where floating point goes wrong.

#include <gtest/gtest.h>

#include <map>

#include "mfd/core/base/decimal.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

Answer solved(const Instance& instance, Engine engine) {
  Answer answer;
  Budget budget;
  budget.set_time_limit(20);
  solve(instance, {engine, {}, {}}, answer, budget);
  EXPECT_EQ(verify_answer(instance, answer), std::nullopt);
  return answer;
}

void expect_optimal(const std::string& text, std::vector<Flow> weights, std::size_t count) {
  const auto record = read_record(text);
  record->instance.input.weights = std::move(weights);
  const Answer answer = solved(record->instance, Engine::cbc);
  EXPECT_EQ(name_of(answer.status()), "optimal");
  EXPECT_EQ(answer.lower, count);
}

TEST(NearTies, OnWhichCbcErrsComeOutRight) {
  expect_optimal("s t 654875\n", {54877, 181559, 234216, 299999, 300000}, 3);
  expect_optimal("s t 646653\n", {5, 42408, 46655, 168824, 299998, 300000}, 3);
  expect_optimal(
      "s a 399998\ns a 455656\na b 399999\na b 199998\na b 255657\nb t 455657\nb t 199999\nb t "
      "199998\n",
      {}, 4);
}

TEST(NearTies, NoBoundPassesThePlantedPaths) {
  for (unsigned seed = 0; seed < 140 * test_scale() && !HasFailure(); ++seed) {
    std::mt19937 random(seed);
    const Flow size = power_of_ten(3 + static_cast<int>(seed % 7));
    const std::size_t planted = 3 + random() % 2;
    const unsigned layers = 1 + random() % 3;
    std::map<std::pair<unsigned, unsigned>, Flow> flows;  // by layer and lane
    std::vector<Flow> weights{1 + static_cast<Flow>(random() % size)};
    for (std::size_t path = 0; path < planted; ++path) {
      weights.push_back(size - static_cast<Flow>(random() % (path == 0 ? size : 3)));
      for (unsigned layer = 0; layer < layers; ++layer)
        flows[{layer, random() % layers}] += weights.back();
    }
    std::string text;
    for (const auto& [place, flow] : flows)
      text += std::to_string(place.first) + " " + std::to_string(place.first + 1) + " " +
              std::to_string(flow) + "\n";
    SCOPED_TRACE(text);
    const auto record = read_record(text);
    for (const Engine engine : {Engine::automatic, Engine::cbc}) {
      const Answer answer = solved(record->instance, engine);
      EXPECT_TRUE(!answer.infeasible && answer.lower <= planted);
    }
    std::sort(weights.begin(), weights.end());
    weights.erase(std::unique(weights.begin(), weights.end()), weights.end());
    record->instance.input.weights = weights;
    const Answer answer = solved(record->instance, Engine::cbc);
    EXPECT_TRUE(answer.closed() && answer.lower <= planted) << seed << ": " << answer.reason;
  }
}

}  // namespace
}  // namespace mfd::test
