// The weights, and for path-error the slacks, that suit the routes under an error in integers.

#include <cmath>

#include "mfd/exact/ilp/dense_simplex.hpp"
#include "mfd/fit/integer/integer_loss.hpp"
#include "mfd/fit/search/weights.hpp"

namespace mfd {
namespace {

/// Column i is path i's weight, and column k + i its slack. Nothing if the model would be large.
std::optional<LinearModel> linear_model(const Mixture& mixture, const IntegerLoss& loss) {
  const std::vector<FitProblem::Chain>& chains = mixture.problem().chains;
  const std::size_t paths = mixture.size();
  const std::size_t columns = 2 * paths + (loss.has_slack() ? 0 : 8 * chains.size());
  if (!loss.is_linear() || !suits_dense(20 * chains.size(), columns)) return {};
  LinearModel model;
  std::vector<IntegerLoss::Terms> weights(chains.size());
  std::vector<IntegerLoss::Terms> slacks(chains.size());
  for (const bool is_slack : {false, true}) {
    for (std::size_t index = 0; index < paths && (!is_slack || loss.has_slack()); ++index) {
      const auto column =
          model.add_column({{}, 0, is_slack ? max_flow : loss.heaviest_weight(), true, is_slack});
      for (const auto& [chain, count] : mixture.path(index).uses)
        (is_slack ? slacks : weights)[chain].push_back({column, count});
    }
  }
  for (EdgeId chain = 0; chain < chains.size(); ++chain) {
    if (!weights[chain].empty())
      loss.relax(model, chain, {0, max_flow}, std::move(weights[chain]), slacks[chain]);
  }
  if (!suits_dense(model.rows.size(), model.columns.size())) return {};
  return model;
}

/// With `in_integers`, rounds one column after another, and lets the others make up for it.
bool solve_linear(Mixture& mixture, const IntegerLoss& loss, bool in_integers, Budget& budget) {
  std::optional<LinearModel> model = linear_model(mixture, loss);
  if (!model) return false;
  const std::size_t paths = mixture.size();
  std::vector<double> point = solve_dense(*model, budget).point;
  for (std::size_t id = 0; in_integers && id < (loss.has_slack() ? 2 : 1) * paths && !point.empty();
       ++id) {
    LinearModel::Column& column = model->columns[id];
    column.low = column.high = std::llround(id < paths ? point[id] : std::ceil(point[id] - 1e-6));
    if (std::abs(point[id] - column.low) > 1e-6) point = solve_dense(*model, budget).point;
  }
  if (point.empty()) return false;
  for (double& value : point) value = std::max(in_integers ? std::round(value) : value, 0.0);
  for (std::size_t index = 0; loss.has_slack() && index < paths; ++index)
    mixture.set_slack(index, point[paths + index]);
  mixture.set_weights(point);
  return true;
}

/// The last path on a chain gets the slack that the chain still lacks.
void complete_slacks(Mixture& mixture) {
  const std::vector<FitProblem::Chain>& chains = mixture.problem().chains;
  std::vector<double> lacking(chains.size());
  for (EdgeId chain = 0; chain < chains.size(); ++chain) {
    if (chains[chain].weights.empty()) continue;
    const double carried = mixture.load(chain).weight;
    lacking[chain] = std::max(chains[chain].weights.back() - carried,
                              carried - static_cast<double>(chains[chain].weights.front()));
  }
  std::vector<Flow> passes_left(chains.size());
  for (EdgeId chain = 0; chain < chains.size(); ++chain)
    passes_left[chain] = mixture.load(chain).passes;
  for (std::size_t index = 0; index < mixture.size(); ++index) {
    double slack = 0;
    for (const auto& [chain, count] : mixture.path(index).uses) {
      if ((passes_left[chain] -= count) == 0)
        slack = std::max(slack, std::ceil(lacking[chain] / static_cast<double>(count)));
    }
    for (const auto& [chain, count] : mixture.path(index).uses)
      lacking[chain] -= slack * static_cast<double>(count);
    mixture.set_slack(index, slack);
  }
}

}  // namespace

Score IntegerLoss::fit_weights(Mixture& mixture, bool in_integers, Budget& budget) const {
  if (!solve_linear(mixture, *this, in_integers, budget)) {
    fit_by_newton(mixture, in_integers, budget);
    round_and_nudge(mixture, budget);
    if (has_slack()) complete_slacks(mixture);
  }
  Score score = mixture.score();
  if (!has_slack()) return score;
  // The absolute error only breaks ties.
  score.cost = 0.1 * std::log1p(score.cost) / std::log(1e30);
  for (const Mixture::Path& path : mixture.paths()) score.cost += path.slack;
  return score;
}

}  // namespace mfd
