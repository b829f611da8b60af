#include "mfd/exact/ilp/helper/clp_relaxation.hpp"

#include <algorithm>

namespace mfd {

ClpRelaxation::ClpRelaxation(const LinearModel& model) {
  std::vector<double> low;
  std::vector<double> high;
  std::vector<double> cost;
  for (const LinearModel::Column& column : model.columns) {
    low.push_back(static_cast<double>(column.low));
    high.push_back(static_cast<double>(column.high));
    cost.push_back(static_cast<double>(column.cost));
  }
  const std::vector<CoinBigIndex> starts(cost.size() + 1);
  solver_.loadProblem(static_cast<int>(cost.size()), 0, starts.data(), nullptr, nullptr, low.data(),
                      high.data(), cost.data(), nullptr, nullptr);
  solver_.setLogLevel(0);
  solver_.setHintParam(OsiDoReducePrint);
  ClpRelaxation::add_rows(model.rows);
}

Relaxation::Solution ClpRelaxation::solve(const Box& box) {
  for (int id = 0; id < solver_.getNumCols(); ++id)
    solver_.setColBounds(id, static_cast<double>(box[id].low), static_cast<double>(box[id].high));
  solver_.resolve();
  Solution solution;
  if (solver_.isProvenOptimal()) {
    solution.point.assign(solver_.getColSolution(), solver_.getColSolution() + box.size());
    solution.multipliers.assign(solver_.getRowPrice(),
                                solver_.getRowPrice() + solver_.getNumRows());
  } else if (const double* const ray = solver_.getModelPtr()->infeasibilityRay()) {
    solution.multipliers.assign(ray, ray + solver_.getNumRows());
    delete[] ray;
  }
  return solution;
}

std::vector<std::vector<double>> ClpRelaxation::tableau_multipliers(
    const std::vector<LinearModel::ColumnId>& columns) {
  std::vector<std::vector<double>> rows;
  std::vector<int> basic(solver_.getNumRows());
  solver_.enableFactorization();
  solver_.getBasics(basic.data());
  for (const LinearModel::ColumnId id : columns) {
    const auto place = std::ranges::find(basic, static_cast<int>(id));
    if (place != basic.end())
      solver_.getBInvRow(static_cast<int>(place - basic.begin()),
                         rows.emplace_back(basic.size()).data());
  }
  solver_.disableFactorization();
  return rows;
}

void ClpRelaxation::add_rows(std::span<const LinearModel::Row> rows) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> factors;
  std::vector<double> low;
  std::vector<double> high;
  for (const LinearModel::Row& row : rows) {
    for (const auto& [column, factor] : row.terms) {
      columns.push_back(static_cast<int>(column));
      factors.push_back(static_cast<double>(factor));
    }
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    const auto total = static_cast<double>(row.total);
    low.push_back(row.sense == LinearModel::Sense::at_most ? -solver_.getInfinity() : total);
    high.push_back(row.sense == LinearModel::Sense::at_least ? solver_.getInfinity() : total);
  }
  solver_.addRows(static_cast<int>(rows.size()), starts.data(), columns.data(), factors.data(),
                  low.data(), high.data());
}

void ClpRelaxation::remove_rows(const std::vector<int>& indices) {
  solver_.deleteRows(static_cast<int>(indices.size()), indices.data());
}

}  // namespace mfd
