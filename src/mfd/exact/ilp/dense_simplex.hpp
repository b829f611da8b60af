#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/exact/ilp/branch_and_cut.hpp"

namespace mfd {

/// Whether a model of so many rows and columns is small enough for solve_dense().
constexpr bool suits_dense(std::size_t rows, std::size_t columns) {
  return rows * columns <= 4'000'000;
}

/// The relaxation of a small model within its columns' bounds, by the dual simplex method on a
/// dense tableau. It runs in this process, in less time than it takes to load a model into Clp.
/// Costs must not be negative.
Relaxation::Solution solve_dense(const LinearModel& model, Budget& budget);

}  // namespace mfd
