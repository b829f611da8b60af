#pragma once

#include "mfd/exact/ilp/exact_rules.hpp"
#include "mfd/fit/integer/integer_loss.hpp"
#include "mfd/fit/integer/pass_ranges.hpp"

namespace mfd {

/// The columns that all nodes of the search share: each walk's weight, then what each chain
/// carries; and for path-error the same again for slack.
class FitColumns {
 public:
  using Id = LinearModel::ColumnId;

  FitColumns(const FitProblem& problem, const IntegerLoss& loss, std::size_t walks)
      : problem_(problem), loss_(loss), walks_(walks), half_(walks + problem.chains.size()) {}

  Id of_walk(std::size_t walk, bool slack = false) const { return (slack ? half_ : 0) + walk; }
  Id of_chain(EdgeId chain, bool slack = false) const { return of_walk(walks_ + chain, slack); }
  std::size_t count() const { return loss_.has_slack() ? 2 * half_ : half_; }

  /// Ranges that hold some best fit. Nothing limits what a chain on a cycle carries.
  Box widest_box() const;

  /// Adds these columns and a linear model of the walks that keep to `passes`. Returns what the
  /// error is at least, beyond the model's cost.
  FlowSum relax(const std::vector<PassRanges>& passes, const Box& box, LinearModel& model) const;

 private:
  void add_flow(const std::vector<PassRanges>& passes, bool slack, LinearModel& model) const;

  const FitProblem& problem_;
  const IntegerLoss& loss_;
  std::size_t walks_;
  std::size_t half_;
};

}  // namespace mfd
