#include "mfd/exact/ilp/dense_simplex.hpp"

#include <cmath>

#include "mfd/core/base/random.hpp"

namespace mfd {
namespace {

constexpr double least_pivot = 1e-7;

/// Each row's sum is a variable too. A line of the tableau gives one basic variable as a sum of
/// those that rest at a bound. Two more lines give the cost: shaken so that pivots do not tie, and
/// as it is.
class Tableau {
 public:
  explicit Tableau(const LinearModel& model)
      : width_(model.columns.size()), height_(model.rows.size()), cells_((height_ + 2) * width_) {
    Random random;
    for (const LinearModel::Column& column : model.columns) {
      const auto low = static_cast<double>(column.low);
      line(height_)[resting_.size()] = column.cost + 1e-6 * (1 + random.fraction());
      line(height_ + 1)[resting_.size()] = static_cast<double>(column.cost);
      resting_.push_back({resting_.size(), low, static_cast<double>(column.high), low});
    }
    for (const LinearModel::Row& row : model.rows) {
      const auto total = static_cast<double>(row.total);
      double value = 0;
      for (const auto& [column, factor] : row.terms) {
        line(basic_.size())[column] += static_cast<double>(factor);
        value += static_cast<double>(factor) * resting_[column].value;
      }
      basic_.push_back({width_ + basic_.size(),
                        row.sense == LinearModel::Sense::at_most ? -INFINITY : total,
                        row.sense == LinearModel::Sense::at_least ? INFINITY : total, value});
    }
  }

  Relaxation::Solution solve(Budget& budget) {
    budget.spend(cells_.size() / 8);
    for (std::size_t step = 0; step < 10 * (width_ + height_) + 1 && !budget.expired(); ++step) {
      const std::optional<std::size_t> row = farthest_out();
      if (!row) return {point(), multipliers(height_ + 1)};
      const std::optional<std::size_t> column = cheapest_remedy(*row);
      if (!column) {
        std::vector<double> ray = multipliers(*row);
        if (basic_[*row].id >= width_) ray[basic_[*row].id - width_] = -1;
        return {{}, std::move(ray)};
      }
      budget.spend(pivot(*row, *column));
    }
    return {};
  }

 private:
  struct Variable {
    std::size_t id;
    double low;
    double high;
    double value;

    double nearest_allowed() const { return std::clamp(value, low, high); }
  };

  double* line(std::size_t row) { return cells_.data() + row * width_; }

  std::optional<std::size_t> farthest_out() const {
    std::optional<std::size_t> farthest;
    double most = 1e-7;
    for (std::size_t row = 0; row < height_; ++row) {
      const Variable& variable = basic_[row];
      const double miss = std::abs(variable.value - variable.nearest_allowed());
      if (miss <= most || miss <= 1e-13 * std::abs(variable.value)) continue;
      most = miss;
      farthest = row;
    }
    return farthest;
  }

  std::optional<std::size_t> cheapest_remedy(std::size_t row) {
    const double direction = basic_[row].value < basic_[row].low ? 1 : -1;
    std::optional<std::size_t> cheapest;
    double least = INFINITY;
    for (std::size_t column = 0; column < width_; ++column) {
      const double effect = direction * line(row)[column];
      const Variable& variable = resting_[column];
      if (std::abs(effect) < least_pivot ||
          variable.value == (effect > 0 ? variable.high : variable.low))
        continue;
      const double price = std::abs(line(height_)[column] / effect);
      if (price >= least) continue;
      least = price;
      cheapest = column;
    }
    return cheapest;
  }

  Ticks pivot(std::size_t row, std::size_t column) {
    double* const own = line(row);
    const double inverse = 1 / own[column];
    const double step = (basic_[row].nearest_allowed() - basic_[row].value) * inverse;
    filled_.clear();
    for (std::size_t at = 0; at < width_; ++at) {
      own[at] = std::abs(own[at]) < 1e-11 ? 0 : -own[at] * inverse;
      if (own[at] != 0 && at != column) filled_.push_back(at);
    }
    own[column] = inverse;
    Ticks ticks = width_ + height_;
    for (std::size_t other = 0; other < height_ + 2; ++other) {
      double* const changed = line(other);
      const double factor = changed[column];
      if (other == row || std::abs(factor) < 1e-13) continue;
      if (other < height_) basic_[other].value += factor * step;
      for (const std::size_t at : filled_) changed[at] += factor * own[at];
      changed[column] = factor * inverse;
      ticks += filled_.size() / 3;
    }
    basic_[row].value = basic_[row].nearest_allowed();
    resting_[column].value += step;
    std::swap(basic_[row], resting_[column]);
    return ticks;
  }

  std::vector<double> point() const {
    std::vector<double> values(width_ + height_);
    for (const auto* variables : {&basic_, &resting_}) {
      for (const Variable& variable : *variables) values[variable.id] = variable.value;
    }
    values.resize(width_);
    return values;
  }

  /// What the line takes of each of the model's rows.
  std::vector<double> multipliers(std::size_t row) {
    std::vector<double> factors(height_);
    for (std::size_t column = 0; column < width_; ++column) {
      if (resting_[column].id >= width_ && std::abs(line(row)[column]) > 1e-11)
        factors[resting_[column].id - width_] = line(row)[column];
    }
    return factors;
  }

  std::size_t width_;
  std::size_t height_;
  std::vector<double> cells_;
  std::vector<Variable> basic_;
  std::vector<Variable> resting_;
  std::vector<std::size_t> filled_;
};

}  // namespace

Relaxation::Solution solve_dense(const LinearModel& model, Budget& budget) {
  return Tableau(model).solve(budget);
}

}  // namespace mfd
