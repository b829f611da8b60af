#include <gtest/gtest.h>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/model/fit_error.hpp"
#include "mfd/fit/fit.hpp"
#include "mfd/fit/integer/fit_prover.hpp"
#include "mfd/fit/integer/models.hpp"
#include "mfd/fit/search/best_fit.hpp"
#include "mfd/fit/search/routes.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/fit_oracle.hpp"
#include "support/near_limit.hpp"
#include "support/random_walks.hpp"

namespace mfd::test {
namespace {

constexpr Flow quarter = 250'000;

/// One question, with the oracle's answer.
struct Question {
  const WideCase& graph;
  FitTerms terms;
  std::optional<Flow> least;
};

class IntegerModel : public testing::TestWithParam<const FitModel*> {
 protected:
  /// For each number of walks that the oracle can afford.
  static void for_questions(int count, const std::function<void(const Question&)>& check) {
    const FitModel* const model = GetParam();
    for_measured_graphs(model == &discordant_nodes_model ? 3 * count : count, [&](WideCase& next) {
      if (model == &discordant_nodes_model) {
        if (next.graph.node_weights.empty()) return;
        next.graph.subpaths_ask_only_nodes = true;
        for (oracle::Edge& edge : next.graph.edges) edge.low = -1;
      }
      const oracle::Fits fits(next.graph);
      for (std::size_t k = 1; k <= 4 && fits.count(k) < (model == &cover_model ? 1e7 : 3e4); ++k) {
        SCOPED_TRACE("-k " + std::to_string(k));
        const FitTerms terms{model, k, {}, 0, model->has_tolerance() ? quarter : 0};
        check({next, terms, fits.least_error(std::string(model->name), k)});
      }
    });
  }

  /// With cycles the oracle tries only some walks, so a verified answer may be better.
  static void expect_least(const Question& question, std::optional<Flow> error) {
    if (!question.graph.instance().has_cycles()) {
      EXPECT_EQ(error, question.least);
    } else if (question.least) {
      EXPECT_TRUE(error && error <= question.least) << error.value_or(-1) << " " << *question.least;
    }
  }
};

TEST_P(IntegerModel, AgreesWithExhaustiveSearch) {
  std::map<std::string, int> seen;
  for_questions(600, [&](const Question& question) {
    const Instance& instance = question.graph.instance();
    Answer answer;
    Budget budget;
    budget.set_time_limit(instance.has_cycles() ? 1 : 60);
    fit(instance,
        {.model = GetParam(), .most_paths = question.terms.most_paths, .tolerance = quarter},
        answer, budget);
    ASSERT_EQ(verify_answer(instance, answer), std::nullopt);
    const bool is_proved = answer.status() == Status::optimal || answer.infeasible;
    ASSERT_TRUE(is_proved || instance.has_cycles()) << answer.reason;

    if (question.least) {
      EXPECT_LE(static_cast<Flow>(answer.fit.value().bound), *question.least);
    }
    if (is_proved)
      expect_least(question, answer.infeasible ? std::nullopt
                                               : std::optional<Flow>(answer.fit.value().error));
    ++seen[!is_proved              ? "open"
           : answer.infeasible     ? "infeasible"
           : instance.has_cycles() ? "cycles"
                                   : "paths"];
  });
  EXPECT_LT(seen["open"], seen["cycles"] / 8);
  for (const char* kind : {"infeasible", "cycles", "paths"}) EXPECT_GT(seen[kind], 10) << kind;
}

// On graphs this small the search finds the best fit first, which would hide a prover that prunes
// too much.
TEST_P(IntegerModel, IsFoundByTheProverAlone) {
  const bool is_cover = GetParam() == &cover_model;
  int proved = 0;
  for_questions(600, [&](const Question& question) {
    const ModelInstance seen(question.graph.instance(), *GetParam());
    const Instance& instance = *seen;
    auto problems = make_fit_problems(instance.problem, false);
    if (!problems) return expect_least(question, {});
    FitProblem& problem = problems->front();
    std::size_t live = 0;
    for (const FitProblem::Chain& chain : problem.chains) live += chain.edges.size();
    if (live < instance.problem.graph.edge_count()) return;
    Budget budget;
    const Flags wanted = problem.chains_from(is_cover ? 0 : 1);
    for (EdgeId chain = 0; chain < wanted.size(); ++chain) {
      if (std::ranges::any_of(problem.chains[chain].edges, [&](EdgeId id) {
            return GetParam()->must_pass != nullptr && GetParam()->must_pass(instance.input, id);
          }))
        problem.add_constraint({{chain}});
    }
    const IntegerLoss loss(problem, question.terms);
    FitProver prover(problem, loss, question.terms.most_paths.value(),
                     independent_chains(problem, wanted, budget));
    FlowSum limit = FitProver::unbounded;
    const auto found = [&](const Mixture& mixture) {
      FittedWalks fitted;
      fitted.add(mixture, loss.has_slack());
      try {
        limit = std::min(
            limit, is_cover ? 0 : fit_error(instance, question.terms, fitted.walks, fitted.slacks));
      } catch (const InvalidGraph&) {  // rounding has left too little slack
      }
    };
    while (prover.can_go_on() && (!instance.has_cycles() || budget.ticks() < 5'000'000)) {
      prover.run(limit, found, 1000, budget);
      if (question.least && !is_cover) {
        ASSERT_LE(static_cast<Flow>(std::min(prover.bound(), limit)), *question.least);
      }
    }
    if (prover.bound() < limit && instance.has_cycles()) return;
    ASSERT_TRUE(prover.bound() >= limit);
    // For cover it only tells whether so many walks will do.
    const Flow error = is_cover ? question.least.value_or(0) : static_cast<Flow>(limit);
    expect_least(question, limit == FitProver::unbounded ? std::nullopt : std::optional(error));
    ++proved;
  });
  EXPECT_GT(proved, 300);
}

// The oracle's paths, scaled up too, are still a fit, though they may put more than max_flow on an
// edge.
TEST_P(IntegerModel, ClaimsNoMoreNearTheLimit) {
  int bounded = 0;
  for_questions(150, [&](const Question& question) {
    if (!question.least) return;
    const auto [instance, factor] =
        near_limit(question.graph.instance(), GetParam() != &cover_model);
    Answer answer;
    Budget budget;
    budget.set_time_limit(0.005);
    fit(instance,
        {.model = GetParam(), .most_paths = question.terms.most_paths, .tolerance = quarter},
        answer, budget);
    ASSERT_EQ(verify_answer(instance, answer), std::nullopt);
    EXPECT_FALSE(answer.infeasible);
    const bool is_amount = GetParam() == &absolute_model || GetParam() == &path_error_model;
    EXPECT_TRUE(answer.fit.value().bound <= FlowSum{*question.least} * (is_amount ? factor : 1));
    bounded += answer.fit.value().bound > 0 ? 1 : 0;
  });
  EXPECT_GT(bounded, 5);
}

INSTANTIATE_TEST_SUITE_P(Fit, IntegerModel,
                         testing::Values(&absolute_model, &path_error_model, &discordant_model,
                                         &cover_model, &discordant_nodes_model),
                         [](const auto& model) { return std::to_string(model.index); });

// Rounding must never lift a bound past an error that planted paths reach.
TEST(IntegerFit, BoundsHoldForWeightsOfAnySize) {
  for (unsigned seed = 0; seed < 40 * test_scale() && !HasFailure(); ++seed) {
    std::mt19937 random(seed);
    const Flow scale = power_of_ten(3 + static_cast<int>(seed % 12));
    std::map<std::pair<unsigned, unsigned>, Flow> flows;
    for (int path = 0; path < 3; ++path) {
      const Flow weight = scale - static_cast<Flow>(random() % 5);
      for (unsigned node = 0, next = 0; node < 5; node = next)
        flows[{node, next = std::min<unsigned>(5, node + 1 + random() % 2)}] += weight;
    }
    std::string text;
    Flow planted = 0;
    for (const auto& [ends, flow] : flows) {
      const auto noise = static_cast<Flow>(random() % 3);
      planted += noise;
      text += std::to_string(ends.first) + " " + std::to_string(ends.second) + " " +
              std::to_string(flow + noise) + "\n";
    }
    SCOPED_TRACE(text);
    const auto record = read_measured(text);
    for (const FitModel* const model : {&absolute_model, &path_error_model}) {
      Answer answer;
      Budget budget;
      budget.set_time_limit(0.05);
      fit(record->instance, {.model = model, .most_paths = 3}, answer, budget);
      ASSERT_EQ(verify_answer(record->instance, answer), std::nullopt);
      EXPECT_LE(static_cast<Flow>(answer.fit.value().bound), planted);
    }
  }
}

}  // namespace
}  // namespace mfd::test
