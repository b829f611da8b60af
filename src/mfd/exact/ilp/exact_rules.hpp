#pragma once

#include <optional>
#include <span>
#include <vector>

#include "mfd/exact/ilp/linear_model.hpp"

namespace mfd {

// What follows from a model's rows for its integer points within a box, worked out in integers.
// The floating-point multipliers are only hints: any values at all give a true result, and those of
// a good LP solver give a strong one. Where a sum could overflow, a rule concludes nothing.

/// A range for each column.
using Box = std::vector<Range>;

/// Whether the point lies in the columns' bounds and meets every row.
bool satisfies(const LinearModel& model, const std::vector<Flow>& point);

/// Narrows each column to what each row leaves it. False if no point is left.
bool narrow_by_rows(const LinearModel& model, Box& box);

/// A weighted sum of rows holds wherever they do. Taken from the cost, it leaves a term for each
/// column, which is least at one end of its range: that bounds the cost from below.
class DualBound {
 public:
  /// Without `with_cost` the cost counts as 0, so a positive bound shows that there is no point.
  DualBound(const LinearModel& model, const Box& box, std::span<const double> multipliers,
            bool with_cost);

  /// No point costs less. Nothing after an overflow, or if it would rest on a high end near
  /// flow_ceiling, which stands for none.
  std::optional<Flow> least_cost() const;

  /// Narrows the box to the points that may cost `most` or less. The bound must not pass `most`.
  void narrow(Box& box, Flow most) const;

 private:
  /// Rounds the multipliers to units of 1 / scale, and sets the bound if they give one.
  void add_rows(const LinearModel& model, const Box& box, std::span<const double> multipliers,
                bool with_cost, double scale);

  /// These count in units of 1 / scale_.
  FlowSum scale_ = 1;
  std::optional<FlowSum> bound_;
  std::vector<FlowSum> reduced_cost_;
};

/// Gomory's mixed-integer cut from a weighted sum of rows. It holds for every integer point of the
/// box, and is aimed at `target`.
std::optional<LinearModel::Row> gomory_cut(const LinearModel& model, const Box& box,
                                           std::span<const double> multipliers,
                                           std::span<const double> target);

}  // namespace mfd
