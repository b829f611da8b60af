#pragma once

#include <span>
#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/types.hpp"

namespace mfd {

/// Linear equations in integers, kept in reduced echelon form by fraction-free elimination.
/// If an equation's numbers grow too large, it and all later ones are discarded. That is sound:
/// fewer contradictions are found, but never a false one.
class Equations {
 public:
  using Coefficient = std::int32_t;

  void reset(std::size_t unknowns);

  /// The next equation's coefficients, all 0, for the caller to fill in before add().
  std::span<Coefficient> draft();
  /// Adds the draft. False proves that no integers solve the equations; true proves nothing.
  bool add(FlowSum total, Ticks& ticks);

  std::size_t size() const { return pivots_.size(); }
  std::span<const Coefficient> coefficients(std::size_t index) const {
    return {&matrix_[index * unknowns_], unknowns_};
  }
  FlowSum total(std::size_t index) const { return totals_[index]; }

 private:
  enum class Result { done, too_large, no_solution };

  Result eliminate(std::size_t target, std::size_t by);
  Result divide_by_common_factor(std::size_t index);

  std::size_t unknowns_ = 0;
  std::vector<Coefficient> matrix_;
  std::vector<FlowSum> totals_;
  std::vector<std::size_t> pivots_;
};

}  // namespace mfd
