#include <gtest/gtest.h>

#include "mfd/fit/fit.hpp"
#include "mfd/fit/likelihood/likelihood.hpp"
#include "mfd/fit/search/exchange.hpp"
#include "mfd/fit/search/reroute.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

/// Two bubbles in a row. Its chains are its edges: 0 or 1, and then 2 or 3.
class TwoBubbles : public testing::Test {
 protected:
  std::unique_ptr<Record> record = read_measured("s m 90\ns m 10\nm t 90\nm t 10\n");
  FitProblem problem = make_fit_problems(record->instance.problem, false).value().front();
  Likelihood likelihood{record->instance, {&fit_models().front(), {}, {1, 0}, 5}};
  LikelihoodLoss loss{likelihood, problem};
  Mixture mixture{problem, loss};
  Budget budget;
};

TEST_F(TwoBubbles, ReroutingTakesAPathToTheWeightThatIsLeft) {
  mixture.add(90, {{0, 1}, {2, 1}});
  mixture.add(10, {{1, 1}, {2, 1}});
  Rerouter rerouter(problem, budget);
  EXPECT_TRUE(rerouter.reroute(mixture, 1));
  EXPECT_EQ(count_of(mixture.path(1).uses, 3), 1);
  EXPECT_FALSE(rerouter.reroute(mixture, 1));
}

TEST_F(TwoBubbles, AnExchangeUncrossesTwoPaths) {
  mixture.add(90, {{0, 1}, {3, 1}});
  mixture.add(10, {{1, 1}, {2, 1}});
  EXPECT_TRUE(Exchanger(problem.graph, budget).improve(mixture, 0, 1));
  EXPECT_EQ(count_of(mixture.path(0).uses, 2), 1);
  EXPECT_EQ(count_of(mixture.path(1).uses, 3), 1);
}

TEST_F(TwoBubbles, WeightsMoveToTheMeasurements) {
  mixture.add(50, {{0, 1}, {2, 1}});
  mixture.add(50, {{1, 1}, {3, 1}});
  mixture.fit_weights(true, budget);
  EXPECT_NEAR(mixture.path(0).weight, 90, 1);
  EXPECT_NEAR(mixture.path(1).weight, 10, 1);
}

TEST_F(TwoBubbles, TheRunningScoreIsThatOfAFreshMixture) {
  mixture.add(7, {{0, 1}, {3, 1}});
  mixture.add(20, {{1, 1}, {2, 1}});
  mixture.reroute(1, {{0, 1}, {2, 1}});
  mixture.set_weight(1, 80);
  mixture.remove(0);
  Mixture fresh(problem, loss);
  fresh.add(80, {{0, 1}, {2, 1}});
  EXPECT_NEAR(mixture.score().cost, fresh.score().cost, 1e-9);
  EXPECT_EQ(mixture.fingerprint(), fresh.fingerprint());
}

}  // namespace
}  // namespace mfd::test
