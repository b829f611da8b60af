#pragma once

#include <OsiClpSolverInterface.hpp>

#include "mfd/exact/ilp/branch_and_cut.hpp"

namespace mfd {

/// The relaxation on Clp, the LP solver that comes with CBC.
class ClpRelaxation : public Relaxation {
 public:
  explicit ClpRelaxation(const LinearModel& model);

  Solution solve(const Box& box) override;
  std::vector<std::vector<double>> tableau_multipliers(
      const std::vector<LinearModel::ColumnId>& columns) override;
  void add_rows(std::span<const LinearModel::Row> rows) override;
  void remove_rows(const std::vector<int>& indices) override;

  const OsiClpSolverInterface& solver() const { return solver_; }

 private:
  OsiClpSolverInterface solver_;
};

}  // namespace mfd
