#include "mfd/exact/search/equations.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace mfd {
namespace {

// Within these limits, one step of elimination cannot overflow.
constexpr Equations::Coefficient largest_coefficient = 1 << 14;
constexpr FlowSum largest_total = FlowSum{1} << 100U;

}  // namespace

void Equations::reset(std::size_t unknowns) {
  unknowns_ = unknowns;
  pivots_.clear();
  matrix_.resize((unknowns + 1) * unknowns);
  totals_.resize(unknowns + 1);
}

std::span<Equations::Coefficient> Equations::draft() {
  const std::span<Coefficient> row(&matrix_[size() * unknowns_], unknowns_);
  std::ranges::fill(row, 0);
  return row;
}

bool Equations::add(FlowSum total, Ticks& ticks) {
  const std::size_t fresh = size();
  const std::span<const Coefficient> row = coefficients(fresh);
  totals_[fresh] = total;
  ticks += 4 + fresh * (2 + unknowns_ / 8);
  for (std::size_t index = 0; index < fresh; ++index) {
    if (row[pivots_[index]] == 0) continue;
    if (const Result result = eliminate(fresh, index); result != Result::done)
      return result == Result::too_large;
  }
  std::size_t pivot = unknowns_;
  for (std::size_t column = 0; column < unknowns_; ++column) {
    if (row[column] != 0 && (pivot == unknowns_ || std::abs(row[column]) < std::abs(row[pivot])))
      pivot = column;
  }
  if (pivot == unknowns_) return totals_[fresh] == 0;
  if (std::abs(row[pivot]) > 1 && divide_by_common_factor(fresh) == Result::no_solution)
    return false;
  pivots_.push_back(pivot);
  for (std::size_t index = 0; index < fresh; ++index) {
    if (coefficients(index)[pivot] == 0) continue;
    const Result result = eliminate(index, fresh);
    if (result == Result::no_solution) return false;
    if (result == Result::too_large) {
      pivots_.resize(index);
      break;
    }
  }
  return true;
}

Equations::Result Equations::eliminate(std::size_t target, std::size_t by) {
  Coefficient* const row = &matrix_[target * unknowns_];
  const Coefficient* const other = &matrix_[by * unknowns_];
  const Coefficient scale = other[pivots_[by]];
  const Coefficient factor = row[pivots_[by]];
  assert(scale != 0 && std::max(std::abs(scale), std::abs(factor)) <= largest_coefficient);
  Coefficient magnitudes = 0;
  for (std::size_t column = 0; column < unknowns_; ++column) {
    row[column] = row[column] * scale - other[column] * factor;
    magnitudes |= std::abs(row[column]);
  }
  FlowSum& total = totals_[target];
  total = total * scale - totals_[by] * factor;
  if (magnitudes > largest_coefficient || total > largest_total || total < -largest_total)
    return Result::too_large;
  return magnitudes > 1 ? divide_by_common_factor(target) : Result::done;
}

Equations::Result Equations::divide_by_common_factor(std::size_t index) {
  const std::span<Coefficient> row(&matrix_[index * unknowns_], unknowns_);
  Coefficient factor = 0;
  for (const Coefficient coefficient : row) {
    factor = std::gcd(factor, coefficient);
    if (factor == 1) return Result::done;
  }
  if (totals_[index] % factor != 0) return Result::no_solution;
  totals_[index] /= factor;
  for (Coefficient& coefficient : row) coefficient /= factor;
  return Result::done;
}

}  // namespace mfd
