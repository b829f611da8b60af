#include "mfd/exact/ilp/branch_and_cut.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "mfd/exact/ilp/tuning.hpp"

namespace mfd {
namespace {

using ColumnId = LinearModel::ColumnId;
using Row = LinearModel::Row;

double distance_to_whole(double value) { return std::abs(value - std::round(value)); }

/// How far the point lies on the wrong side of the cut.
double depth_of(const Row& cut, const std::vector<double>& point) {
  auto shortfall = static_cast<double>(cut.total);
  double length = 1e-9;
  for (const auto& [column, factor] : cut.terms) {
    shortfall -= static_cast<double>(factor) * point[column];
    length += static_cast<double>(factor) * static_cast<double>(factor);
  }
  return shortfall / std::sqrt(length);
}

/// The columns that are fractional, those nearest to a half first.
std::vector<ColumnId> fractional_columns(const Box& box, const std::vector<double>& point) {
  std::vector<ColumnId> columns;
  for (ColumnId id = 0; id < point.size(); ++id) {
    if (box[id].low < box[id].high && distance_to_whole(point[id]) > 1e-7) columns.push_back(id);
  }
  std::ranges::stable_sort(columns, std::greater(),
                           [&](ColumnId id) { return distance_to_whole(point[id]); });
  return columns;
}

/// The two sides of a branch: at most `last_below`, and more.
struct Branching {
  ColumnId column;
  Flow last_below;

  void apply(Box& box, bool above) const {
    assert(box[column].low <= last_below && last_below < box[column].high);
    (above ? box[column].low : box[column].high) = last_below + (above ? 1 : 0);
  }
};

class BranchAndCut {
 public:
  BranchAndCut(LinearModel model, Flow cost_limit, Relaxation& relaxation)
      : model_(std::move(model)),
        given_rows_(model_.rows.size()),
        limit_(cost_limit),
        relaxation_(relaxation),
        gains_(model_.columns.size()) {}

  ExactResult run(const std::function<bool()>& may_go_on) && {
    Box root;
    for (const LinearModel::Column& column : model_.columns)
      root.push_back({column.low, column.high});
    Flow root_bound = 0;
    bool open = narrow(root, root_bound);
    for (int round = 0; open && round < tuning::most_cut_rounds && may_go_on() && add_cuts(root);
         ++round)
      open = narrow(root, root_bound);

    std::vector<Box> pending(open ? 1 : 0, root);
    while (!pending.empty() && root_bound < limit_) {
      constexpr std::size_t most_ranges = 50'000'000;
      if (!may_go_on() || pending.size() * root.size() > most_ranges) {
        return {root_bound, std::move(best_)};
      }
      Box box = std::move(pending.back());
      pending.pop_back();
      if (Flow bound = 0; !narrow(box, bound)) continue;
      const Branching branching = choose_branching(box);
      branching.apply(pending.emplace_back(box), false);
      branching.apply(pending.emplace_back(std::move(box)), true);
    }
    return {limit_, std::move(best_)};
  }

 private:
  /// What moving a column by one has added to the relaxation's cost, downward or upward.
  struct Gain {
    double sum = 0;
    int trials = 0;
  };

  template <typename Number>
  auto cost_of(const std::vector<Number>& point) const {
    std::conditional_t<std::is_integral_v<Number>, FlowSum, double> cost = 0;
    for (ColumnId id = 0; id < point.size(); ++id)
      cost += static_cast<decltype(cost)>(model_.columns[id].cost) * point[id];
    return cost;
  }

  /// Cuts and narrowed ranges lose no point below the limit, so they may judge the point too.
  void try_point(std::vector<Flow> point) {
    if (cost_of(point) >= limit_ || !satisfies(model_, point)) return;
    limit_ = static_cast<Flow>(cost_of(point));
    best_ = std::move(point);
  }

  /// Applies the exact rules, and raises `bound`. False if the box needs no more search.
  bool narrow(Box& box, Flow& bound) {
    if (!narrow_by_rows(model_, box)) return false;
    last_ = relaxation_.solve(box);
    if (last_.point.empty()) {
      for (int sign = 0; sign < 2; ++sign) {
        if (DualBound(model_, box, last_.multipliers, false).least_cost() > 0) return false;
        for (double& multiplier : last_.multipliers) multiplier = -multiplier;
      }
    } else {
      try_point(rounded(box));
      const DualBound dual(model_, box, last_.multipliers, true);
      bound = std::max(bound, dual.least_cost().value_or(0));
      if (bound >= limit_) return false;
      dual.narrow(box, limit_ - 1);
    }
    const auto is_open = [](const Range& range) { return range.low < range.high; };
    if (std::ranges::any_of(box, is_open)) return true;
    try_point(rounded(box));
    return false;
  }

  /// The point of the box that is nearest to the relaxation's.
  std::vector<Flow> rounded(const Box& box) const {
    std::vector<Flow> point(box.size());
    for (ColumnId id = 0; id < box.size(); ++id) {
      point[id] = std::clamp<Flow>(last_.point.empty() ? 0 : std::llround(last_.point[id]),
                                   box[id].low, box[id].high);
    }
    return point;
  }

  /// For each row, the deepest cut from its remainders modulo one of its factors. These are sparse
  /// and have small factors, and on a sum of weights they say most of what making change does.
  std::vector<Row> cuts_from_single_rows(const Box& box) const {
    std::vector<Row> cuts;
    const std::vector<double> origin(box.size());
    std::vector<double> multipliers(given_rows_);
    for (std::size_t at = 0; at < given_rows_; ++at) {
      std::optional<Row> best;
      double best_depth = tuning::least_cut_depth;
      for (const auto& [column, factor] : model_.rows[at].terms) {
        if (std::abs(factor) == 1 || box[column].low == box[column].high) continue;
        multipliers[at] = 1 / static_cast<double>(factor);
        for (const std::vector<double>* target : {&origin, &last_.point}) {
          std::optional<Row> cut = gomory_cut(model_, box, multipliers, *target);
          if (!cut || depth_of(*cut, last_.point) <= best_depth) continue;
          best_depth = depth_of(*cut, last_.point);
          best = std::move(cut);
        }
      }
      multipliers[at] = 0;
      if (best) cuts.push_back(std::move(*best));
    }
    return cuts;
  }

  /// Replaces the cuts that no longer bind by new ones. False if there are none.
  bool add_cuts(const Box& box) {
    std::vector<ColumnId> columns = fractional_columns(box, last_.point);
    if (columns.empty()) return false;
    std::vector<Row> cuts = cuts_from_single_rows(box);
    if (cuts.empty()) {
      columns.resize(std::min(columns.size(), tuning::most_cuts_a_round));
      for (const std::vector<double>& multipliers : relaxation_.tableau_multipliers(columns)) {
        std::optional<Row> cut = gomory_cut(model_, box, multipliers, last_.point);
        if (cut && depth_of(*cut, last_.point) > tuning::least_cut_depth)
          cuts.push_back(std::move(*cut));
      }
    }
    std::vector<int> slack;
    for (std::size_t at = given_rows_; at < model_.rows.size(); ++at) {
      if (depth_of(model_.rows[at], last_.point) < -1e-5) slack.push_back(static_cast<int>(at));
    }
    relaxation_.remove_rows(slack);
    for (auto at = slack.rbegin(); at != slack.rend(); ++at)
      model_.rows.erase(model_.rows.begin() + *at);
    relaxation_.add_rows(cuts);
    model_.rows.insert(model_.rows.end(), cuts.begin(), cuts.end());
    return !cuts.empty();
  }

  /// The branching that promises to raise the cost most on both sides. Columns that have seldom
  /// been tried are tried now.
  Branching choose_branching(Box& box) {
    const auto branching_at = [&](ColumnId id, Flow value) {
      return Branching{id, std::clamp(value, box[id].low, box[id].high - 1)};
    };
    std::optional<Branching> best;
    double best_score = 0;
    int trials = 0;
    const double cost = cost_of(last_.point);
    for (const ColumnId id : fractional_columns(box, last_.point)) {
      const Branching branching = branching_at(id, std::llround(std::floor(last_.point[id])));
      const bool tries = gains_[id][0].trials < tuning::trials_until_trusted &&
                         trials++ < tuning::most_trials_a_node;
      double score = 1;
      for (const bool above : {false, true}) {
        const double step =
            std::abs(last_.point[id] - std::floor(last_.point[id]) - (above ? 1 : 0));
        Gain& gain = gains_[id][above ? 1 : 0];
        if (tries) {
          gain.sum += (cost_beyond(branching, above, box) - cost) / step;
          ++gain.trials;
        }
        score *= std::max(1e-6, step * gain.sum / std::max(gain.trials, 1));
      }
      if (score <= best_score) continue;
      best = branching;
      best_score = score;
    }
    if (best) return *best;

    // The relaxation is of no help, so the shortest range is halved.
    const auto width = [](const Range& range) {
      return static_cast<std::uint64_t>(range.high - range.low - 1);
    };
    const auto shortest = std::ranges::min_element(box, {}, width);
    return branching_at(static_cast<ColumnId>(shortest - box.begin()),
                        (shortest->low + shortest->high) / 2);
  }

  double cost_beyond(const Branching& branching, bool above, Box& box) {
    const Range before = box[branching.column];
    branching.apply(box, above);
    const std::vector<double> point = relaxation_.solve(box).point;
    box[branching.column] = before;
    const auto limit = static_cast<double>(limit_);
    return std::min(point.empty() ? limit : cost_of(point),
                    std::min(limit, cost_of(last_.point) + 2));
  }

  /// The given rows come first, and then the cuts.
  LinearModel model_;
  std::size_t given_rows_;
  /// Only points that cost less are of interest.
  Flow limit_;
  Relaxation& relaxation_;
  Relaxation::Solution last_;
  std::optional<std::vector<Flow>> best_;
  std::vector<std::array<Gain, 2>> gains_;
};

}  // namespace

ExactResult branch_and_cut(LinearModel model, Flow cost_limit, Relaxation& relaxation,
                           const std::function<bool()>& may_go_on) {
  return BranchAndCut(std::move(model), cost_limit, relaxation).run(may_go_on);
}

}  // namespace mfd
