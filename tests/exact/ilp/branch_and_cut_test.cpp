#include "mfd/exact/ilp/branch_and_cut.hpp"

#include <gtest/gtest.h>

#include <random>

#include "mfd/exact/ilp/cbc.hpp"

namespace mfd::test {
namespace {

using Point = std::vector<Flow>;
using Sense = LinearModel::Sense;

Flow between(Flow low, Flow high, std::mt19937& random) {
  return low + static_cast<Flow>(random() % static_cast<std::uint64_t>(high - low + 1));
}

Flow sum_at(const std::vector<LinearModel::Term>& terms, const Point& point) {
  Flow sum = 0;
  for (const auto& [column, factor] : terms) sum += factor * point[column];
  return sum;
}

bool holds(const LinearModel::Row& row, const Point& point) {
  const Flow sum = sum_at(row.terms, point);
  return row.sense == Sense::equal     ? sum == row.total
         : row.sense == Sense::at_most ? sum <= row.total
                                       : sum >= row.total;
}

/// A small model, whose factors are nearly multiples of `scale`, and all its points.
struct Sample {
  Sample(Flow scale, std::mt19937& random) {
    Point planted;
    for (int column = 0; column < 4; ++column) {
      const Flow low = between(0, 2, random);
      box.push_back({low, low + between(0, 4, random)});
      model.add_column({"x", low, box.back().high, true, between(0, 3, random)});
      planted.push_back(between(low, box.back().high, random));
    }
    for (int row = 0; row < 3; ++row) {
      std::vector<LinearModel::Term> terms;
      for (LinearModel::ColumnId column = 0; column < 4; ++column)
        terms.push_back({column, between(-2, 5, random) * scale + between(-1, 1, random)});
      const Flow total = sum_at(terms, planted) + (random() % 4 == 0 ? 1 : 0);
      model.add_row(terms, std::array{Sense::at_most, Sense::at_least, Sense::equal}[random() % 3],
                    total);
    }
    list_points({});
  }

  void list_points(Point start) {
    if (start.size() < box.size()) {
      const Range range = box[start.size()];
      for (start.push_back(range.low); start.back() <= range.high; ++start.back())
        list_points(start);
    } else if (std::all_of(model.rows.begin(), model.rows.end(),
                           [&](const auto& row) { return holds(row, start); })) {
      points.push_back(start);
      least_cost = std::min(least_cost, cost_of(start));
    }
  }

  Flow cost_of(const Point& point) const {
    Flow cost = 0;
    for (std::size_t id = 0; id < point.size(); ++id) cost += model.columns[id].cost * point[id];
    return cost;
  }

  static constexpr Flow limit = 100;
  LinearModel model;
  Box box;
  std::vector<Point> points;
  Flow least_cost = limit;
};

std::vector<double> small_fractions(std::size_t count, std::mt19937& random) {
  std::vector<double> values(count);
  const auto denominator = static_cast<double>(between(1, 9, random));
  for (double& value : values) value = static_cast<double>(between(-3, 9, random)) / denominator;
  return values;
}

/// Answers at random.
class Liar : public Relaxation {
 public:
  Liar(std::size_t rows, std::mt19937& random) : rows_(rows), random_(random) {}

  Solution solve(const Box& box) override {
    return {small_fractions(random_() % 4 == 0 ? 0 : box.size(), random_),
            small_fractions(rows_, random_)};
  }
  std::vector<std::vector<double>> tableau_multipliers(
      const std::vector<LinearModel::ColumnId>& /*columns*/) override {
    return {small_fractions(rows_, random_)};
  }
  void add_rows(std::span<const LinearModel::Row> rows) override { rows_ += rows.size(); }
  void remove_rows(const std::vector<int>& indices) override { rows_ -= indices.size(); }

 private:
  std::size_t rows_;
  std::mt19937& random_;
};

template <typename Check>
void for_samples(unsigned count, Check check) {
  for (unsigned seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    check(Sample(std::array<Flow, 4>{1, 1, 300'000, 10'000'000'000'000}[seed % 4], random), random);
  }
}

void expect_minimum(const Sample& sample, const ExactResult& result) {
  EXPECT_EQ(result.least_cost, sample.least_cost);
  ASSERT_EQ(result.point.has_value(), !sample.points.empty());
  if (!result.point) return;
  EXPECT_EQ(std::count(sample.points.begin(), sample.points.end(), *result.point), 1);
  EXPECT_EQ(sample.cost_of(*result.point), sample.least_cost);
}

TEST(ExactRules, CutsAndBoundsHoldWhateverTheMultipliers) {
  int cuts = 0;
  for_samples(20'000, [&](const Sample& sample, std::mt19937& random) {
    const std::vector<double> multipliers = small_fractions(3, random);
    const auto cut = gomory_cut(sample.model, sample.box, multipliers, small_fractions(4, random));
    const DualBound dual(sample.model, sample.box, multipliers, true);
    cuts += cut && !sample.points.empty() ? 1 : 0;
    for (const Point& point : sample.points) {
      EXPECT_TRUE(!cut || holds(*cut, point));
      EXPECT_LE(DualBound(sample.model, sample.box, multipliers, false).least_cost(), 0);
      ASSERT_LE(dual.least_cost(), sample.cost_of(point));
      Box box = sample.box;
      dual.narrow(box, sample.cost_of(point));
      ASSERT_TRUE(narrow_by_rows(sample.model, box));
      for (std::size_t id = 0; id < box.size(); ++id)
        EXPECT_TRUE(box[id].low <= point[id] && point[id] <= box[id].high);
    }
  });
  EXPECT_GT(cuts, 5000);
}

TEST(DualBound, RestsOnNoCeilingAndSurvivesRounding) {
  LinearModel model;  // 3x >= 10, at a cost of x
  model.add_column({"x", 0, flow_ceiling, true, 1});
  model.add_row({{0, 3}}, Sense::at_least, 10);
  const auto least = [&](double multiplier) {
    return DualBound(model, {{0, flow_ceiling}}, {&multiplier, 1}, true).least_cost();
  };
  EXPECT_EQ(least(1.0 / 3 - 1e-12), 4);
  EXPECT_EQ(least(1.0 / 3 + 1e-12), 4);
  EXPECT_EQ(least(0.34), std::nullopt);
}

TEST(BranchAndCut, IsRightWhateverTheRelaxationSays) {
  for_samples(3000, [](const Sample& sample, std::mt19937& random) {
    Liar liar(sample.model.rows.size(), random);
    expect_minimum(sample, branch_and_cut(sample.model, Sample::limit, liar, [] { return true; }));
    Liar cut_short(sample.model.rows.size(), random);
    EXPECT_LE(
        branch_and_cut(sample.model, Sample::limit, cut_short, [&] { return random() % 4 > 0; })
            .least_cost,
        sample.least_cost);
  });
}

TEST(BranchAndCut, AgreesWithEnumerationOnClp) {
  for_samples(200, [](const Sample& sample, std::mt19937& /*random*/) {
    Budget budget;
    expect_minimum(sample, solve_exactly(sample.model, Sample::limit, budget));
  });
}

}  // namespace
}  // namespace mfd::test
