#include "mfd/fit/likelihood/noise.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <numeric>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/fast_log.hpp"
#include "mfd/fit/likelihood/tuning.hpp"

namespace mfd {
namespace {

/// What enters a set of nodes, less what leaves it. Without noise that is 0.
struct Balance {
  FlowSum surplus = 0;
  /// The variance of the surplus is `dispersion * linear + spread^2 * square`.
  double linear = 0;
  double square = 0;
  double squared_surplus = 0;
};

/// One for each set of nodes that unmeasured edges join, unless it holds the source or the sink.
std::vector<Balance> balances_of(const Instance& instance, double read_length) {
  const FlowGraph& graph = instance.problem.graph;
  boost::disjoint_sets_with_storage<> sets(graph.node_count());
  sets.union_set(FlowGraph::source, graph.sink());
  for (const Edge& edge : graph.edges()) {
    if (edge.is_unmeasured()) sets.union_set(edge.tail, edge.head);
  }
  std::vector<Balance> balances(graph.node_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    Balance& left = balances[sets.find_set(edge.tail)];
    Balance& entered = balances[sets.find_set(edge.head)];
    if (&left == &entered) continue;
    left.surplus -= edge.low;
    entered.surplus += edge.low;
    const auto weight = static_cast<double>(edge.low);
    const double share = weight / trust_in(instance.input, id, read_length);
    for (Balance* balance : {&left, &entered}) {
      balance->linear += share;
      balance->square += share * weight;
    }
  }
  balances[sets.find_set(FlowGraph::source)] = {};
  std::erase_if(balances, [](const Balance& balance) { return balance.linear == 0; });
  for (Balance& balance : balances)
    balance.squared_surplus = std::pow(static_cast<double>(balance.surplus), 2);
  return balances;
}

constexpr std::array spreads{0., .01, .02, .035, .05, .07, .1, .125, .15, .18, .22, .28, .36, .5};

double variance_of(const Balance& balance, Noise noise) {
  return noise.dispersion * balance.linear + noise.spread * noise.spread * balance.square;
}

/// The negative logarithm of the likelihood.
double negative_log_likelihood(const std::vector<Balance>& balances, Noise noise) {
  double sum = 0;
  for (const Balance& balance : balances) {
    const double variance = variance_of(balance, noise);
    const double excess = balance.squared_surplus / variance / (tuning::degrees_of_freedom - 2);
    sum += fast_log(variance) + (tuning::degrees_of_freedom + 1) * fast_log(1 + excess);
  }
  return sum / 2;
}

/// The likeliest dispersion at this spread. `usual` is the start, and a prior that counts as much
/// as one node's balance.
double best_dispersion(const std::vector<Balance>& balances, double spread, double usual) {
  constexpr int steps = 8;
  double dispersion = usual;
  for (int step = 0; step < steps; ++step) {
    double seen = usual / dispersion;
    double expected = 1;
    for (const Balance& balance : balances) {
      const double precision = 1 / variance_of(balance, {dispersion, spread});
      const double share = dispersion * balance.linear * precision;
      const double excess = balance.squared_surplus * precision;
      seen += share * excess * (tuning::degrees_of_freedom + 1) /
              (tuning::degrees_of_freedom - 2 + excess);
      expected += share;
    }
    dispersion *= seen / expected;
  }
  return dispersion;
}

/// Weights are often read counts times a factor, and that factor is their dispersion. Two guesses
/// at it compete: 30, 60 and 45 may be counts times 15, or only happen to have that divisor.
struct DispersionGuesses {
  /// The first guess is the weights' common divisor, or less if they are few or a genome's depths.
  double divisor;
  /// Added to its negative log-likelihood, so a negative value favours it over the second.
  double cost_of_divisor;
  /// The second is fitted to the nodes' imbalances, starting from this value.
  double first_estimate;
};

DispersionGuesses guess_dispersion(const Instance& instance) {
  Flow divisor = 0;
  Flow lightest = max_flow;
  Flow heaviest = 0;
  std::size_t count = 0;
  for (const Edge& edge : instance.problem.graph.edges()) {
    if (edge.low == 0) continue;
    divisor = std::gcd(divisor, edge.low);
    lightest = std::min(lightest, edge.low);
    heaviest = std::max(heaviest, edge.low);
    ++count;
  }
  if (count == 0) return {1, 0, 1};
  // No more than the lightest weight, and the heaviest is likely to be many reads.
  const double guess = std::min<double>(lightest, heaviest / 100.0);
  // The divisor of decimals is mostly just their last place.
  if (instance.input.decimals > 0 && divisor == 1) return {1, 2, guess};
  // A few round numbers have a large divisor for other reasons.
  constexpr std::size_t few = 20;
  const double believed =
      count > few ? divisor
                  : std::clamp<double>(guess, instance.input.decimals > 0 ? 0 : 1, divisor);
  return {believed, -5, std::sqrt(believed * lightest)};
}

double to_three_digits(double value) {
  const int exponent = 2 - static_cast<int>(std::floor(std::log10(value)));
  const double scale = std::pow(10, std::abs(exponent));
  return exponent > 0 ? std::round(value * scale) / scale : std::round(value / scale) * scale;
}

}  // namespace

// A node's weight is a mean over its length, and stretches a read's length apart share no read.
double trust_in(const InputGraph& graph, EdgeId id, double read_length) {
  if (graph.role(id) != Role::node) return 1;
  return 1 + graph.node_facts[id - graph.edge_count()].length.value_or(0) / read_length;
}

bool shows_no_noise(const Instance& instance) {
  if (instance.problem.graph.is_exact())
    return find_unbalanced_node(instance.problem.graph) == none;
  const std::vector<Balance> balances = balances_of(instance, Noise::usual_read_length);
  return !balances.empty() &&
         std::ranges::all_of(balances, [](const Balance& balance) { return balance.surplus == 0; });
}

Noise estimate_noise(const Instance& instance, const KnownNoise& known, const Profile& profile) {
  const std::optional<double> dispersion = known.dispersion;
  const std::optional<double> spread = known.spread;
  std::vector<Balance> balances = balances_of(instance, known.read_length);
  constexpr std::size_t enough = 1000;
  const std::size_t stride = balances.size() / enough + 1;
  for (std::size_t at = 0; at * stride < balances.size(); ++at)
    balances[at] = balances[at * stride];
  balances.resize((balances.size() + stride - 1) / stride);

  const auto units = static_cast<double>(power_of_ten(instance.input.decimals));
  DispersionGuesses guesses = guess_dispersion(instance);
  // In a genome each read adds at most 1 to a depth, which caps both guesses.
  if (profile.is_genome)
    guesses = {std::min(guesses.divisor, units), guesses.cost_of_divisor,
               std::min(guesses.first_estimate, units)};
  const double most = profile.caps_dispersion ? units : INFINITY;

  Noise best;
  double least = INFINITY;
  const auto weigh = [&](Noise noise, double cost) {
    cost += negative_log_likelihood(balances, noise) +
            std::abs(noise.spread - tuning::usual_spread) * tuning::pull_of_usual;
    if (cost < least) std::tie(best, least) = std::pair(noise, cost);
  };
  for (const double tried : spread ? std::span<const double>(&*spread, 1) : spreads) {
    weigh({dispersion ? *dispersion * units : guesses.divisor, tried},
          dispersion ? 0 : guesses.cost_of_divisor);
    if (!dispersion)
      weigh({std::min(best_dispersion(balances, tried, guesses.first_estimate), most), tried}, 0);
  }
  best.dispersion *= profile.dispersion_factor;
  if (instance.input.decimals == 0)
    best.dispersion = std::max(best.dispersion, profile.least_dispersion);
  best.dispersion = dispersion.value_or(to_three_digits(best.dispersion / units));
  best.read_length = known.read_length;
  return best;
}

}  // namespace mfd
