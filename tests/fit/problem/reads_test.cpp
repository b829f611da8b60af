#include <gtest/gtest.h>

#include <cmath>

#include "mfd/core/model/fit_error.hpp"
#include "mfd/fit/fit.hpp"
#include "mfd/fit/search/read_loads.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/random_walks.hpp"

namespace mfd::test {
namespace {

/// Empty if it strays into a dead end, or goes round for too long.
Route random_route(const FlowGraph& graph, std::mt19937& random) {
  Route route;
  for (NodeId node = FlowGraph::source; node != graph.sink();
       node = graph.edge(route.back()).head) {
    if (graph.out(node).empty() || route.size() > 40) return {};
    route.push_back(graph.out(node)[random() % graph.out(node).size()]);
  }
  return route;
}

Decomposition random_paths(const Instance& instance, std::mt19937& random) {
  Decomposition paths;
  for (int tried = 0; tried < 3; ++tried) {
    if (Route route = random_route(instance.problem.graph, random); !route.empty())
      paths.push_back({static_cast<Flow>(1 + random() % 9), std::move(route)});
  }
  return paths;
}

/// Pieces of random paths, a third of them with a gap.
Instance with_random_reads(Instance instance, std::mt19937& random) {
  for (int round = 0; round < 3; ++round) {
    for (const WeightedPath& path : random_paths(instance, random)) {
      NodeList nodes = instance.input.nodes_of(path.route);
      nodes.erase(nodes.begin(), nodes.begin() + random() % (nodes.size() + 1) / 2);
      nodes.resize(nodes.size() - random() % (nodes.size() + 1) / 2);
      if (nodes.size() > 2 && random() % 3 == 0)
        nodes[1 + random() % (nodes.size() - 2)] = ReadClass::gap;
      instance.input.reads.push_back({path.weight, nodes});
    }
  }
  return instance;
}

/// The model as the manual states it, on lists of nodes, for a graph whose nodes all have entries.
double cost_by_nodes(const InputGraph& graph, const Decomposition& paths) {
  double cost = 0;
  for (const auto& [count, read, by_sample] : graph.reads) {
    double holding = 0;
    double passing = 0;
    for (const WeightedPath& path : paths) {
      const NodeList nodes = graph.nodes_of(path.route);
      auto place = std::ranges::find(nodes, read.front());
      if (place == nodes.end()) continue;
      passing += static_cast<double>(path.weight);
      for (std::size_t at = 1; at < read.size() && place != nodes.end(); ++at) {
        if (read[at] == ReadClass::gap) {
          place = std::find(place, nodes.end(), read[++at]);
        } else if (++place != nodes.end() && *place != read[at]) {
          place = nodes.end();
        }
      }
      holding += place != nodes.end() ? static_cast<double>(path.weight) : 0;
    }
    cost -= static_cast<double>(count) *
            std::log((0.001 + (holding > 0 ? holding / passing : 0)) / 1.001);
  }
  return cost;
}

TEST(Reads, CostWhatTheFormulaSays) {
  for (unsigned seed = 0; seed < 300 * test_scale(); ++seed) {
    std::mt19937 random(seed);
    std::string text = "0 1 *\n";
    for (int tail = 0; tail < 7; ++tail) {
      for (int head = tail + 1; head < 7; ++head)
        text += random() % 2 == 0 ? std::to_string(tail) + ' ' + std::to_string(head) + " *\n" : "";
    }
    text += "nodes\n0 5\n1 5\n2 5\n3 5\n4 5\n5 5\n6 5\nstarts\n3\nends\n4\n";
    const auto record = read_measured(text);
    const Instance instance = with_random_reads(record->instance, random);
    const Decomposition paths = random_paths(instance, random);
    ASSERT_NEAR(cost_of_reads(instance, counted(paths)), cost_by_nodes(instance.input, paths), 1e-6)
        << text;
  }
}

// The search leaves out implied chains and hopeless reads, and joins classes.
TEST(Reads, CostTheSameOnChainsButForAConstant) {
  std::mt19937 random(1);
  int compared = 0;
  for_measured_graphs(400, [&](WideCase& next) {
    const Instance instance = with_random_reads(next.instance(), random);
    const auto parts = make_fit_problems(instance.problem, false, resolve_reads(instance));
    if (!parts || parts->front().reads.empty()) return;
    const FitProblem& part = parts->front();
    std::optional<double> constant;
    for (int round = 0; round < 4; ++round) {
      ReadLoads loads(part.reads);
      CountedWalks walks;
      for (Flow weight = 1; weight < 4; ++weight) {
        const CountedWalk chains = counted({{weight, random_route(part.graph, random)}}).front();
        loads.add(HeldReads(part, chains.uses), static_cast<double>(weight));
        walks.push_back(part.expand(weight, chains.uses));
      }
      const double difference = cost_of_reads(instance, walks) - loads.cost(part.reads);
      ASSERT_NEAR(difference, constant.value_or(difference), 1e-6) << next.text;
      constant = difference;
    }
    ++compared;
  });
  EXPECT_GT(compared, 200);
}

// Every fit must verify, with cycles too. Without them, the best of many random pairs of paths,
// which on these few is the best of all, may beat it only now and then.
TEST(Reads, AreFittedAsWellAsByTrial) {
  std::mt19937 random(1);
  int tried = 0;
  int beaten = 0;
  for_measured_graphs(160, [&](WideCase& next) {
    const Instance instance = with_random_reads(next.instance(), random);
    Answer answer;
    Budget budget;
    fit(instance, {.most_paths = 2, .noise = {.dispersion = 1, .spread = 0.05}}, answer, budget);
    ASSERT_EQ(verify_answer(instance, answer), std::nullopt) << next.text;
    if (instance.has_cycles() || !instance.problem.subpaths.empty() || !answer.paths ||
        std::ranges::all_of(instance.input.edges, &Edge::is_unmeasured))
      return;
    const Fit& found = answer.fit.value();
    FlowSum least = found.error;
    for (int round = 0; round < 500; ++round) {
      Decomposition paths = random_paths(instance, random);
      paths.resize(1 + round % 2);
      least = std::min(least, fit_error(instance, found.terms, counted(paths), {}));
    }
    ++tried;
    beaten += found.error > least + 500 ? 1 : 0;
  });
  EXPECT_GT(tried, 30);
  EXPECT_LE(beaten, tried / 12);
}

}  // namespace
}  // namespace mfd::test
