#include "mfd/exact/ilp/exact_rules.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

namespace mfd {
namespace {

using Row = LinearModel::Row;
using Sense = LinearModel::Sense;

/// Adds products, and remembers whether any sum came near the end of 128 bits.
class Adder {
 public:
  void add(FlowSum& sum, FlowSum a, FlowSum b) {
    constexpr FlowSum most = FlowSum{1} << 120U;
    FlowSum product = 0;
    if (__builtin_mul_overflow(a, b, &product) || __builtin_add_overflow(sum, product, &sum) ||
        sum > most || sum < -most) {
      exact_ = false;
      sum = 0;
    }
  }
  bool is_exact() const { return exact_; }

 private:
  bool exact_ = true;
};

/// The quotient, rounded up. The divisor must be positive.
FlowSum round_up(FlowSum dividend, FlowSum divisor) {
  return dividend / divisor + (dividend % divisor > 0 ? 1 : 0);
}

/// A term may rise above its least by `slack` at most. Returns whether that narrows its column.
bool limit_term(Range& range, FlowSum factor, FlowSum slack) {
  assert(slack >= 0 && range.low <= range.high);
  if (factor == 0) return false;
  const FlowSum steps = slack / (factor > 0 ? factor : -factor);
  if (steps >= range.high - range.low) return false;
  if (factor > 0) range.high = range.low + static_cast<Flow>(steps);
  if (factor < 0) range.low = range.high - static_cast<Flow>(steps);
  return true;
}

Flow end_of_least(const Range& range, FlowSum factor) {
  return factor > 0 ? range.low : range.high;
}

/// Applies `sign * terms <= sign * total`. False if that cannot hold.
bool narrow_by_side(const Row& row, Flow sign, Box& box, bool& changed) {
  Adder adder;
  FlowSum slack = sign * row.total;
  for (const auto& [column, factor] : row.terms)
    adder.add(slack, -sign * factor, end_of_least(box[column], sign * factor));
  if (!adder.is_exact()) return true;
  if (slack < 0) return false;
  for (const auto& [column, factor] : row.terms)
    changed |= limit_term(box[column], sign * factor, slack);
  return true;
}

/// `factors . x >= total` over columns that are measured inward from one end of their range.
struct FineCut {
  std::vector<FlowSum> factors;
  FlowSum total = 0;
};

/// Cuts are written with this total, which many small denominators divide.
constexpr FlowSum cut_total = 720'720;
/// Until the last rounding, cuts are kept so many times finer.
constexpr FlowSum fine = 1 << 20;

/// Divides the cut down to small factors, and measures the columns from 0 again. A factor may be
/// rounded up, as its column is not negative. One that is only just too large is rounded down, and
/// the total pays for the most that this can lose.
std::optional<Row> coarsen(FineCut cut, const Box& box, const std::vector<Flow>& inward) {
  constexpr FlowSum largest_factor = 4 * cut_total;
  FlowSum unit = fine;
  for (const FlowSum factor : cut.factors) {
    while (std::max(factor, -factor) > largest_factor * unit) unit *= 2;
  }
  Row row{{}, Sense::at_least, 0};
  Flow common = 0;
  for (LinearModel::ColumnId column = 0; column < box.size(); ++column) {
    const Flow width = box[column].high - box[column].low;
    if (width == 0 || cut.factors[column] == 0) continue;
    auto factor = static_cast<Flow>(round_up(cut.factors[column], unit));
    if (const FlowSum excess = cut.factors[column] - (factor - 1) * unit;
        excess < unit / 64 && excess <= 16 * unit / width) {
      --factor;
      cut.total -= excess * width;
    }
    if (factor != 0) row.terms.push_back({column, factor});
    common = std::gcd(common, factor);
  }
  common = std::max<Flow>(common, 1);
  FlowSum total = round_up(round_up(cut.total, unit), common);
  for (auto& [column, factor] : row.terms) {
    factor = factor / common * inward[column];
    total += FlowSum{factor} * end_of_least(box[column], inward[column]);
  }
  if (total > max_flow || total < -max_flow) return {};
  row.total = static_cast<Flow>(total);
  return row;
}

/// The part of a number past its point, in units of 2^-64. Sums wrap around modulo 1.
using Fraction = std::uint64_t;

Fraction fraction_of(double value) {
  if (!std::isfinite(value)) return 0;
  return static_cast<Fraction>(std::llround(std::ldexp(value - std::round(value), 63))) << 1U;
}

}  // namespace

bool satisfies(const LinearModel& model, const std::vector<Flow>& point) {
  for (std::size_t id = 0; id < point.size(); ++id) {
    if (point[id] < model.columns[id].low || point[id] > model.columns[id].high) return false;
  }
  return std::ranges::all_of(model.rows, [&](const Row& row) {
    FlowSum excess = -row.total;
    for (const auto& [column, factor] : row.terms) excess += FlowSum{factor} * point[column];
    return excess == 0 || row.sense == (excess > 0 ? Sense::at_least : Sense::at_most);
  });
}

bool narrow_by_rows(const LinearModel& model, Box& box) {
  constexpr int most_passes = 6;  // ranges can creep by one a pass
  bool changed = true;
  for (int pass = 0; pass < most_passes && std::exchange(changed, false); ++pass) {
    for (const Row& row : model.rows) {
      if (row.sense != Sense::at_least && !narrow_by_side(row, 1, box, changed)) return false;
      if (row.sense != Sense::at_most && !narrow_by_side(row, -1, box, changed)) return false;
    }
  }
  return true;
}

DualBound::DualBound(const LinearModel& model, const Box& box, std::span<const double> multipliers,
                     bool with_cost) {
  double largest = with_cost ? 1 : 0;
  for (const double multiplier : multipliers) {
    if (!std::isfinite(multiplier)) return;
    largest = std::max(largest, std::abs(multiplier));
  }
  if (largest < 1e-200) return;

  const int shift = 60 - std::ilogb(largest);
  if (with_cost && shift < 0) return;
  add_rows(model, box, multipliers, with_cost, std::ldexp(1, shift));
  // A column without a high end may have no negative cost at all, not even from rounding. True
  // multipliers are mostly simple fractions, which this unit holds exactly.
  constexpr double multiple_of_1_to_18 = 12'252'240;
  if (!bound_ && shift > 30) add_rows(model, box, multipliers, with_cost, multiple_of_1_to_18);
}

void DualBound::add_rows(const LinearModel& model, const Box& box,
                         std::span<const double> multipliers, bool with_cost, double scale) {
  if (with_cost) scale_ = static_cast<FlowSum>(scale);
  reduced_cost_.assign(box.size(), 0);
  Adder adder;
  FlowSum bound = 0;
  for (std::size_t at = 0; at < multipliers.size(); ++at) {
    const Row& row = model.rows[at];
    const Flow multiplier = std::llround(multipliers[at] * scale);
    // The wrong sign would turn an inequality round.
    if (multiplier == 0 || row.sense == (multiplier > 0 ? Sense::at_most : Sense::at_least))
      continue;
    adder.add(bound, multiplier, row.total);
    for (const auto& [column, factor] : row.terms)
      adder.add(reduced_cost_[column], -multiplier, factor);
  }
  for (std::size_t id = 0; id < box.size(); ++id) {
    if (with_cost) adder.add(reduced_cost_[id], scale_, model.columns[id].cost);
    if (reduced_cost_[id] < 0 && box[id].high > flow_ceiling / 2) return;
    adder.add(bound, reduced_cost_[id], end_of_least(box[id], reduced_cost_[id]));
  }
  if (adder.is_exact()) bound_ = bound;
}

std::optional<Flow> DualBound::least_cost() const {
  constexpr FlowSum far = std::numeric_limits<Flow>::max();
  if (!bound_) return {};
  return static_cast<Flow>(std::clamp(round_up(*bound_, scale_), -far, far));
}

void DualBound::narrow(Box& box, Flow most) const {
  for (std::size_t id = 0; bound_ && id < box.size(); ++id)
    limit_term(box[id], reduced_cost_[id], most * scale_ - *bound_);
}

// With a slack for each inequality, the weighted sum is an equation in integers that are not
// negative. If f are its factors' fractions and f0 its total's, then the sum of
// min(f / f0, (1 - f) / (1 - f0)) times those integers is at least 1, since that function is
// subadditive and is 1 at f0.
std::optional<Row> gomory_cut(const LinearModel& model, const Box& box,
                              std::span<const double> multipliers, std::span<const double> target) {
  std::vector<Fraction> fractions(box.size());
  Fraction total = 0;
  for (std::size_t at = 0; at < multipliers.size(); ++at) {
    const Fraction multiplier = fraction_of(multipliers[at]);
    if (multiplier == 0) continue;
    total += multiplier * static_cast<Fraction>(model.rows[at].total);
    for (const auto& [column, factor] : model.rows[at].terms)
      fractions[column] += multiplier * static_cast<Fraction>(factor);
  }
  std::vector<Flow> inward(box.size());
  for (std::size_t id = 0; id < box.size(); ++id) {
    inward[id] = 2 * target[id] > static_cast<double>(box[id].low + box[id].high) ? -1 : 1;
    total -= fractions[id] * static_cast<Fraction>(end_of_least(box[id], inward[id]));
  }
  if (std::min(total, -total) < Fraction{1} << 50U)
    return {};  // so near an integer that it is noise
  const auto weigh = [&](Fraction fraction, Flow sign) {
    if (fraction == 0) return FlowSum{0};
    fraction *= static_cast<Fraction>(sign);
    return fraction <= total ? round_up(cut_total * fine * fraction, total)
                             : round_up(cut_total * fine * -fraction, -total);
  };

  Adder adder;
  FineCut cut{std::vector<FlowSum>(box.size()), cut_total * fine};
  for (std::size_t id = 0; id < box.size(); ++id)
    cut.factors[id] = weigh(fractions[id], inward[id]);
  for (std::size_t at = 0; at < multipliers.size(); ++at) {
    const Row& row = model.rows[at];
    const Flow side = row.sense == Sense::at_least ? 1 : -1;  // slack = side * (terms - total)
    const FlowSum weight = side * weigh(fraction_of(multipliers[at]), -side);
    if (row.sense == Sense::equal || weight == 0) continue;
    adder.add(cut.total, weight, row.total);
    for (const auto& [column, factor] : row.terms) {
      adder.add(cut.factors[column], weight, factor * inward[column]);
      adder.add(cut.total, -weight * factor, end_of_least(box[column], inward[column]));
    }
  }
  if (!adder.is_exact()) return {};
  return coarsen(std::move(cut), box, inward);
}

}  // namespace mfd
