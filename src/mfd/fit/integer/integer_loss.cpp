#include "mfd/fit/integer/integer_loss.hpp"

#include <cmath>

namespace mfd {
namespace {

using Sense = LinearModel::Sense;

/// The sum of distances is least at the median, and each weight passed from there makes it steeper.
/// Cheap stretches fill first, so a column for each stretch gives the sum exactly.
FlowSum add_distances(LinearModel& model, const std::vector<Flow>& weights, Range range,
                      IntegerLoss::Terms carried) {
  const auto count = static_cast<Flow>(weights.size());
  const Flow median = weights[count / 2];
  for (Flow passed = 0; passed <= count; ++passed) {
    const Flow from = passed == 0 ? 0 : weights[passed - 1];
    const Flow to = passed == count ? range.high : weights[passed];
    if (to <= from) continue;
    const auto column = model.add_column({{}, 0, to - from, true, std::abs(2 * passed - count)});
    carried.push_back({column, passed <= count / 2 ? 1 : -1});
  }
  model.add_row(std::move(carried), Sense::equal, median);
  FlowSum least = 0;
  for (const Flow weight : weights) least += std::abs(weight - median);
  return least;
}

}  // namespace

FlowSum integer_error(const Instance& instance, const FitTerms& terms, const CountedWalks& walks,
                      const std::vector<Flow>& slacks) {
  const InputGraph& graph = instance.input;
  const FitModel& model = *terms.model;
  struct Carried {
    FlowSum weight = 0;
    FlowSum slack = 0;
    bool is_passed = false;
  };
  std::vector<Carried> carried(graph.edges.size());
  for (std::size_t index = 0; index < walks.size(); ++index) {
    for (const auto& [id, count] : walks[index].uses)
      carried[id] = {carried[id].weight + FlowSum{walks[index].weight} * count,
                     slacks.empty() ? 0 : carried[id].slack + FlowSum{slacks[index]} * count,
                     carried[id].is_passed || count > 0};
  }
  FlowSum error = model.counts == FitModel::Error::paths ? walks.size() : 0;
  for (const Flow slack : slacks) error += slack;
  for (EdgeId id = 0; id < graph.edges.size(); ++id) {
    const auto refuse = [&](const char* what) {
      throw InvalidGraph((id < graph.edge_count() ? "edge " : "") + graph.describe_edge(id) + what);
    };
    const auto [weight, slack, is_passed] = carried[id];
    if (!is_passed && model.must_pass != nullptr && model.must_pass(graph, id))
      refuse(" is in no path");
    if (graph.edges[id].is_unmeasured()) continue;
    const Flow measured = graph.edges[id].low;
    const FlowSum miss = std::max(weight - measured, measured - weight);
    if (model.counts == FitModel::Error::distance) error += miss;
    if (model.has_slacks() && miss > slack) refuse(" is further off than its paths' slacks");
    if (model.has_tolerance()) {
      const Range agreeing = terms.concordant(measured);
      error += weight < agreeing.low || weight > agreeing.high ? 1 : 0;
    }
  }
  return error;
}

IntegerLoss::IntegerLoss(const FitProblem& problem, const FitTerms& terms)
    : problem_(problem), terms_of_fit_(terms) {
  for (const FitProblem::Chain& chain : problem.chains) {
    if (!chain.weights.empty())
      heaviest_ = std::max(heaviest_, terms.concordant(chain.weights.back()).high);
    // More than any error that one more path could save.
    if (counts() == FitModel::Error::paths) path_cost_ += 1 + chain.mean * chain.weights.size();
  }
}

Flow IntegerLoss::disagreements(EdgeId chain, Flow carried) const {
  const std::vector<Flow>& weights = problem_.chains[chain].weights;
  const auto too_light = [&](Flow weight) {
    return terms_of_fit_.concordant(weight).high < carried;
  };
  const auto not_too_heavy = [&](Flow weight) {
    return terms_of_fit_.concordant(weight).low <= carried;
  };
  return (std::ranges::partition_point(weights, too_light) - weights.begin()) +
         (weights.end() - std::ranges::partition_point(weights, not_too_heavy));
}

double IntegerLoss::other_cost(EdgeId chain, Load load) const {
  const FitProblem::Chain& measured = problem_.chains[chain];
  double distance = 0;
  for (const Flow weight : measured.weights)
    distance += std::abs(static_cast<double>(weight) - load.weight);
  if (is_linear()) return distance;
  // All nearness together is worth less than one disagreement.
  const double farness = distance / (distance + 1 + measured.mean * measured.weights.size());
  return disagreements(chain, std::llround(std::min<double>(load.weight, flow_ceiling))) +
         farness / static_cast<double>(problem_.chains.size());
}

// Reweighted least squares: for the distance, or for a loss that gives up on weights far off.
Slope IntegerLoss::slope(EdgeId chain, double carried) const {
  Slope slope{0, 0};
  for (const Flow weight : problem_.chains[chain].weights) {
    const double miss = carried - static_cast<double>(weight);
    const auto reach = static_cast<double>(terms_of_fit_.concordant(weight).high - weight + 1);
    const double pull = 1 / (is_linear() ? std::abs(miss) + 0.1 : miss * miss + reach * reach);
    slope.gradient += pull * miss;
    slope.curvature += pull;
  }
  return slope;
}

double IntegerLoss::temperature(double cost) const {
  return 0.5 + 0.03 * (path_cost_ > 0 ? std::fmod(cost, path_cost_) : cost);
}

// The count can only fall where a weight begins to agree.
Flow IntegerLoss::most_agreeable(EdgeId chain, Range range) const {
  Flow best = range.low;
  for (const Flow weight : problem_.chains[chain].weights) {
    const Flow amount = std::clamp(terms_of_fit_.concordant(weight).low, range.low, range.high);
    if (disagreements(chain, amount) < disagreements(chain, best)) best = amount;
  }
  return best;
}

FlowSum IntegerLoss::relax(LinearModel& model, EdgeId chain, Range range, Terms weight,
                           const Terms& slack) const {
  const std::vector<Flow>& weights = problem_.chains[chain].weights;
  if (weights.empty()) return 0;
  if (!is_linear()) return disagreements(chain, most_agreeable(chain, range));
  if (!has_slack()) return add_distances(model, weights, range, std::move(weight));
  Terms lowest = weight;
  for (const auto& [column, factor] : slack) {
    lowest.push_back({column, -factor});
    weight.push_back({column, factor});
  }
  model.add_row(std::move(lowest), Sense::at_most, weights.front());
  model.add_row(std::move(weight), Sense::at_least, weights.back());
  return 0;
}

// Some weight agrees with the best amount, and not with `carried`; the split is at its end.
std::optional<Flow> IntegerLoss::split(EdgeId chain, Range range, Flow carried) const {
  if (is_linear()) return {};
  const Flow best = most_agreeable(chain, range);
  if (disagreements(chain, carried) == disagreements(chain, best)) return {};
  Flow last = carried < best ? carried : carried - 1;
  for (const Flow weight : problem_.chains[chain].weights) {
    const Range agreeing = terms_of_fit_.concordant(weight);
    if (best < agreeing.low || best > agreeing.high) continue;
    last = carried < best ? std::max(last, agreeing.low - 1) : std::min(last, agreeing.high);
  }
  return last;
}

}  // namespace mfd
