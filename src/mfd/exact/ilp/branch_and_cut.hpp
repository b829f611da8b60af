#pragma once

#include <functional>

#include "mfd/exact/ilp/exact_rules.hpp"

namespace mfd {

/// The model without integrality, solved in floating point. Nothing that it says is believed: it
/// steers the search, and supplies the multipliers that exact_rules.hpp works from.
class Relaxation {
 public:
  struct Solution {
    /// A value for each column; empty if there seems to be no point, or the solver failed.
    std::vector<double> point;
    /// One for each row: the duals, or without a point a ray of either sign. May be empty.
    std::vector<double> multipliers;
  };

  virtual ~Relaxation() = default;

  virtual Solution solve(const Box& box) = 0;
  /// For each of these columns that is basic in the last solution, its row of the basis' inverse.
  virtual std::vector<std::vector<double>> tableau_multipliers(
      const std::vector<LinearModel::ColumnId>& columns) = 0;
  virtual void add_rows(std::span<const LinearModel::Row> rows) = 0;
  /// The indices ascend.
  virtual void remove_rows(const std::vector<int>& indices) = 0;
};

/// What is proven about the integer points that cost less than a limit.
struct ExactResult {
  /// None of them costs less. The limit itself says that there are none.
  Flow least_cost = 0;
  /// The cheapest that was found.
  std::optional<std::vector<Flow>> point;
};

/// Branch and cut that takes all columns for integers, and prunes by exact rules only.
/// `may_go_on` is asked before each node. Costs must not be negative.
ExactResult branch_and_cut(LinearModel model, Flow cost_limit, Relaxation& relaxation,
                           const std::function<bool()>& may_go_on);

}  // namespace mfd
