#include "mfd/fit/integer/fit_prover.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

#include "mfd/exact/ilp/dense_simplex.hpp"

namespace mfd {
namespace {

constexpr std::size_t most_decisions = 8'000'000;
/// Some cycles can be rounded for ever without raising the bound. This is where the prover gives
/// up.
constexpr Flow most_repeats = 40;

/// A range that ends at flow_ceiling has no end, so the prover gives up long before it gets there.
constexpr Flow most_amount = flow_ceiling / 4;

bool is_open(Range range) { return range.low < range.high; }
bool are_equal(Range a, Range b) { return a.low == b.low && a.high == b.high; }

Flow nearest_in(Range range, double value) {
  return std::llround(std::clamp<double>(value, range.low, range.high));
}

}  // namespace

// A walk of no weight changes nothing, so "at most so many" is the same as "just so many".
FitProver::FitProver(const FitProblem& problem, const IntegerLoss& loss, std::size_t walks,
                     std::vector<EdgeId> anchors)
    : problem_(problem),
      loss_(loss),
      walks_(walks),
      columns_(problem, loss, walks),
      anchors_(std::move(anchors)) {
  std::ranges::stable_sort(anchors_, {}, [&](EdgeId chain) { return -problem.chains[chain].mean; });
  open_.push({0, 0, none});
}

bool FitProver::can_go_on() const {
  std::size_t weights = 0;
  for (const FitProblem::Chain& chain : problem_.chains) weights += chain.weights.size() + 1;
  const std::size_t rows = loss_.counts() == FitModel::Error::paths ? walks_ : 4 * columns_.count();
  if (is_near_ceiling_ || (loss_.counts() != FitModel::Error::paths &&
                           FlowSum{loss_.heaviest_weight()} * walks_ > most_amount))
    return false;
  return !open_.empty() && open_.top().repeats <= most_repeats &&
         decisions_.size() < most_decisions &&
         suits_dense(
             rows, columns_.count() + (loss_.counts() == FitModel::Error::distance ? weights : 0));
}

void FitProver::run(const FlowSum& limit, const Finder& found, Ticks work, Budget& budget) {
  const Ticks last = budget.ticks() + work;
  while (can_go_on() && budget.ticks() < last && !budget.expired()) {
    const Node node = open_.top();
    open_.pop();
    if (node.bound >= limit) {
      open_ = {};
      return;
    }
    budget.spend(walks_ * (40 * problem_.chains.size() + 4 * problem_.constraints.size()));
    if (restore(node)) visit(node, limit, found, budget);
  }
}

bool FitProver::restore(const Node& node) {
  passes_.assign(walks_, all_walks(problem_));
  box_ = columns_.widest_box();
  for (std::uint32_t at = node.last_decision; at != none; at = decisions_[at].earlier) {
    const Decision& decision = decisions_[at];
    Range& range = (decision.walk == none ? box_ : passes_[decision.walk])[decision.subject];
    range = {std::max(range.low, decision.range.low), std::min(range.high, decision.range.high)};
    if (range.low > range.high) return false;
  }
  return std::ranges::all_of(passes_,
                             [&](PassRanges& passes) { return narrow_to_walks(problem_, passes); });
}

void FitProver::visit(Node node, const FlowSum& limit, const Finder& found, Budget& budget) {
  std::optional<Choice> for_constraint;
  std::size_t ways = 0;
  if (!find_constraint(for_constraint, ways)) return;
  if (for_constraint && (ways == 1 || loss_.counts() == FitModel::Error::paths))
    return branch_on_passes(node, *for_constraint);

  std::vector<double> point;
  if (loss_.counts() != FitModel::Error::paths) point = relax(node, budget);
  if (node.bound >= limit) return;
  point.resize(columns_.count());
  std::ranges::replace_if(
      point, [](double value) { return !std::isfinite(value); }, 0);
  for (EdgeId chain = 0; chain < problem_.chains.size(); ++chain) {
    const FitColumns::Id id = columns_.of_chain(chain);
    if (const auto last = loss_.split(chain, box_[id], nearest_in(box_[id], point[id])))
      return branch_on_column(node, id, *last);
  }
  std::optional<Choice> choice = find_anchor();
  if (!choice) choice = find_misfit(point);
  if (!choice) return finish_weights(node, point, limit, found);
  if (passes_[choice->walk][choice->chain].low == 0 || !branch_on_weight(node, point))
    branch_on_passes(node, *choice);
}

// The relaxation can make up for any number of rounds by a weight just above 0. So weights are made
// integers, and set apart from 0, before a walk repeats a chain.
bool FitProver::branch_on_weight(const Node& node, const std::vector<double>& point) {
  for (std::size_t at = 0; at < (loss_.has_slack() ? 2 : 1) * walks_; ++at) {
    const FitColumns::Id id = columns_.of_walk(at % walks_, at >= walks_);
    const Range range = box_[id];
    if (!is_open(range) || (range.low > 0 && std::abs(point[id] - std::round(point[id])) < 1e-3))
      continue;
    branch_on_column(
        node, id,
        range.low == 0 ? 0 : nearest_in({range.low, range.high - 1}, std::floor(point[id])));
    return true;
  }
  return false;
}

std::vector<double> FitProver::relax(Node& node, Budget& budget) const {
  LinearModel model;
  const FlowSum constant = columns_.relax(passes_, box_, model);
  Relaxation::Solution solution = solve_dense(model, budget);
  budget.spend(60 * model.rows.size());
  Box box;
  for (const LinearModel::Column& column : model.columns) box.push_back({column.low, column.high});
  const DualBound dual(model, box, solution.multipliers, true);
  node.bound = std::max(node.bound, constant + std::max<Flow>(dual.least_cost().value_or(0), 0));
  for (int sign = 0; sign < 2 && solution.point.empty(); ++sign) {
    if (DualBound(model, box, solution.multipliers, false).least_cost() > 0) node.bound = unbounded;
    for (double& multiplier : solution.multipliers) multiplier = -multiplier;
  }
  return std::move(solution.point);
}

// All routes are decided. The node ends once its bound meets the limit, or its weights are fixed.
void FitProver::finish_weights(const Node& node, const std::vector<double>& point,
                               const FlowSum& limit, const Finder& found) {
  std::vector<Flow> values;
  for (std::size_t id = 0; id < box_.size(); ++id)
    values.push_back(nearest_in(box_[id], point[id]));
  report(values, found);
  if (node.bound >= limit) return;
  // A chain's sum is an integer too, and rules out more than a single weight does.
  std::optional<FitColumns::Id> chosen;
  double farthest = -1;
  const auto consider = [&](FitColumns::Id id, double least, double factor) {
    const double distance = factor * std::abs(point[id] - std::round(point[id]));
    if (is_open(box_[id]) && distance >= least && distance > farthest)
      std::tie(chosen, farthest) = std::pair(id, distance);
  };
  for (const bool slack : {false, true}) {
    if (slack && !loss_.has_slack()) break;
    for (std::size_t walk = 0; walk < walks_; ++walk) consider(columns_.of_walk(walk, slack), 0, 1);
    for (EdgeId chain = 0; chain < problem_.chains.size(); ++chain)
      consider(columns_.of_chain(chain, slack), 1e-3, 2);
  }
  if (!chosen) return;
  const Range range = box_[*chosen];
  // If the point is integral, then rounding has spoilt the bound, and halving gets on fastest.
  branch_on_column(node, *chosen,
                   farthest < 1e-6
                       ? std::midpoint(range.low, range.high - 1)
                       : nearest_in({range.low, range.high - 1}, std::floor(point[*chosen])));
}

void FitProver::report(const std::vector<Flow>& values, const Finder& found) const {
  Mixture mixture(problem_, loss_);
  for (std::size_t walk = 0; walk < walks_; ++walk) {
    Uses uses;
    for (EdgeId chain = 0; chain < problem_.chains.size(); ++chain) {
      if (passes_[walk][chain].low > 0) uses.push_back({chain, passes_[walk][chain].low});
    }
    mixture.add(static_cast<double>(values[columns_.of_walk(walk)]), std::move(uses));
    if (loss_.has_slack())
      mixture.set_slack(walk, static_cast<double>(values[columns_.of_walk(walk, true)]));
  }
  found(mixture);
}

bool FitProver::are_alike(std::size_t first, std::size_t second) const {
  const auto agree = [&](bool slack) {
    return are_equal(box_[columns_.of_walk(first, slack)], box_[columns_.of_walk(second, slack)]);
  };
  return std::ranges::equal(passes_[first], passes_[second], are_equal) && agree(false) &&
         agree(loss_.has_slack());
}

bool FitProver::find_constraint(std::optional<Choice>& choice, std::size_t& ways) const {
  Flags is_first_of_its_kind(walks_, 1);
  for (std::size_t walk = 0; walk < walks_; ++walk) {
    for (std::size_t other = 0; other < walk && is_first_of_its_kind[walk] != 0; ++other)
      is_first_of_its_kind[walk] = are_alike(walk, other) ? 0 : 1;
  }
  for (const Subpath& constraint : problem_.constraints) {
    std::optional<Choice> first;
    std::size_t count = 0;
    bool is_met = false;
    for (std::uint32_t walk = 0; walk < walks_ && !is_met; ++walk) {
      if (is_first_of_its_kind[walk] == 0) continue;
      const auto is_sure = [&](EdgeId chain) { return passes_[walk][chain].low > 0; };
      const auto is_allowed = [&](EdgeId chain) { return passes_[walk][chain].high > 0; };
      const auto can_take = [&](const EdgeSet& step) {
        return std::ranges::any_of(step, is_allowed);
      };
      if (!std::ranges::all_of(constraint, can_take)) continue;
      const auto step = std::ranges::find_if(
          constraint, [&](const EdgeSet& chains) { return std::ranges::none_of(chains, is_sure); });
      is_met = step == constraint.end();
      if (!is_met && count++ == 0) first = {walk, *std::ranges::find_if(*step, is_allowed), true};
    }
    if (is_met) continue;
    if (count == 0) return false;
    if (!choice || count < ways) std::tie(choice, ways) = std::pair(first, count);
  }
  return true;
}

// Walks that nothing sets apart leave the relaxation free to carry any flow at all.
std::optional<FitProver::Choice> FitProver::find_anchor() const {
  for (const EdgeId chain : anchors_) {
    const auto takes = [&](const PassRanges& passes) { return passes[chain].low > 0; };
    if (std::ranges::any_of(passes_, takes)) continue;
    for (std::uint32_t walk = 0; walk < walks_; ++walk) {
      if (passes_[walk][chain].high > 0) return Choice{walk, chain, true};
    }
  }
  return {};
}

// The relaxation lets a walk split. This finds the chain whose flow is furthest from being made of
// whole walks, and the heaviest walk that may yet take it. Further rounds wait for all else.
std::optional<FitProver::Choice> FitProver::find_misfit(const std::vector<double>& point) const {
  const auto size = [&](FitColumns::Id weight, FitColumns::Id slack) {
    return point[weight] + (loss_.has_slack() ? point[slack] : 0);
  };
  std::vector<std::pair<double, std::uint32_t>> heaviest_first;
  for (std::uint32_t walk = 0; walk < walks_; ++walk)
    heaviest_first.emplace_back(size(columns_.of_walk(walk), columns_.of_walk(walk, true)), walk);
  std::ranges::sort(heaviest_first, std::greater());
  std::optional<Choice> worst;
  std::pair<Flow, double> most_urgent;
  for (EdgeId chain = 0; chain < problem_.chains.size(); ++chain) {
    double rest = size(columns_.of_chain(chain), columns_.of_chain(chain, true));
    for (const auto& [weight, walk] : heaviest_first) rest -= weight * passes_[walk][chain].low;
    std::optional<Choice> choice;
    double misfit = std::abs(rest);
    double chosen_weight = 0;
    Flow rounds = max_flow;
    for (const auto& [weight, walk] : heaviest_first) {
      const Range range = passes_[walk][chain];
      if (!is_open(range)) continue;
      const bool fits = weight > 1e-6 && weight <= rest + 1e-6;
      if (range.low < rounds) {
        choice = {walk, chain, fits};
        chosen_weight = weight;
        rounds = range.low;
      }
      misfit = std::min(misfit, std::abs(rest - weight));
      if (fits) rest -= weight;
    }
    const std::pair urgency(-rounds, misfit + chosen_weight / 1000);
    if (choice && (!worst || urgency > most_urgent))
      std::tie(worst, most_urgent) = std::pair(choice, urgency);
  }
  return worst;
}

// Walks that are alike can trade places. So if any of them passes the chain once more, this one
// may as well; and in the other branch none of them does.
void FitProver::branch_on_passes(const Node& node, Choice choice) {
  const Flow low = passes_[choice.walk][choice.chain].low;
  for (const bool more : {!choice.prefers_more, choice.prefers_more}) {
    Node child = node;
    for (std::uint32_t walk = 0; walk < walks_ && !more; ++walk) {
      if (walk == choice.walk || !are_alike(walk, choice.walk)) continue;
      decisions_.push_back({child.last_decision, walk, choice.chain, {low, low}});
      child.last_decision = static_cast<std::uint32_t>(decisions_.size() - 1);
    }
    child.repeats += more && low > 0 ? 1 : 0;
    push(child,
         {none, choice.walk, choice.chain, more ? Range{low + 1, max_flow} : Range{low, low}});
  }
}

void FitProver::branch_on_column(const Node& node, std::uint32_t column, Flow last_below) {
  push(node, {none, none, column, {0, last_below}});
  push(node, {none, none, column, {last_below + 1, flow_ceiling}});
  is_near_ceiling_ |= last_below >= most_amount;
}

void FitProver::push(Node node, Decision decision) {
  assert(decision.range.low <= decision.range.high);
  decision.earlier = std::exchange(node.last_decision, decisions_.size());
  decisions_.push_back(decision);
  open_.push(node);
}

}  // namespace mfd
