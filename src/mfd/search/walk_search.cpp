#include "mfd/search/walk_search.hpp"

#include <numeric>

namespace mfd {
namespace {

using Row = WalkState::Row;

/// A range is cut after `last_below`, and one side is tried first.
struct Cut {
  Row row = none;
  std::uint32_t walk = 0;
  Flow last_below = 0;
  bool above = false;
};

/// Picks the next cut: on the row where that is likeliest to be right, or has often failed.
class Chooser {
 public:
  Chooser(WalkState& state, const FailureCounts& failures, Random& random)
      : state_(state),
        failures_(failures),
        open_(state.weight_row()),
        ratings_(open_.size()),
        noise_(open_.size()) {
    std::iota(open_.begin(), open_.end(), 0);
    for (float& noise : noise_) noise = 1 + random.fraction() * static_cast<float>(50) / 100;
  }

  /// Rows past this count in the list are decided. It may be set back to an earlier value.
  std::size_t open_count = 0;

  std::optional<Cut> choose() {
    // On a huge graph only some rows are looked at, so that a step costs the same at any size.
    const std::size_t most_seen = std::clamp<std::size_t>(4'000'000 / open_.size(), 4, 2000);
    const bool reweighed = std::exchange(state_.changed[state_.weight_row()], 0) != 0;
    weighing_ += reweighed ? 1 : 0;
    const Rating* best = nullptr;
    float best_score = -1;
    for (std::size_t at = open_count, seen = 0; at-- > 0 && seen < most_seen;) {
      const Row id = open_[at];
      Rating& rating = ratings_[id];
      if (std::exchange(state_.changed[id], 0) != 0 || rating.weighing != weighing_)
        rating = id <= state_.return_row() ? rate_edge(id) : rate_subpath(id);
      ++state_.ticks;
      if (rating.cut.row == none) {
        std::swap(open_[at], open_[--open_count]);
        continue;
      }
      ++seen;
      if (const float score = rating.score * failures_[id] * noise_[id]; score > best_score) {
        best = &rating;
        best_score = score;
      }
    }
    return best != nullptr ? best->cut : cut_a_weight();
  }

 private:
  struct Rating {
    Cut cut;
    float score = 0;
    std::uint32_t weighing = none;
  };

  Flow likely_weight(std::size_t walk) const {
    return (state_.weights()[walk].low + state_.weights()[walk].high) / 2;
  }

  /// Tries one more pass of the heaviest open walk, best where that nearly fills the edge.
  Rating rate_edge(Row id) {
    const Range* const count = state_.row(id);
    Flow lack = state_.sum_range(id).low;
    std::uint32_t heaviest = none;
    float open = 0;
    for (std::uint32_t walk = 0; walk < state_.k; ++walk) {
      lack -= state_.weights()[walk].low * count[walk].low;
      if (count[walk].low == count[walk].high) continue;
      ++open;
      if (heaviest == none || likely_weight(walk) > likely_weight(heaviest)) heaviest = walk;
    }
    state_.ticks += 2 * state_.k;
    if (heaviest == none) return {{}, 0, weighing_};
    const Range range = count[heaviest];
    const Range weight = state_.weights()[heaviest];
    if (lack <= 0) return {{id, heaviest, range.low, false}, 1e-9F, weighing_};
    const float score = static_cast<float>(std::min(likely_weight(heaviest), lack)) /
                        (open * static_cast<float>(lack));
    if (weight.low < weight.high) {
      // Counts and weight hold each other open, so the wider of the two ranges is halved.
      if (range.low > 0 && 1) return {halve_weight(heaviest), score, weighing_};
      return {{id, heaviest, range.low, range.low == 0}, score, weighing_};
    }
    const Flow useful = std::min(range.high - range.low, divide_up(lack, weight.low));
    return {
        {id, heaviest, range.low + (range.low < 2 ? 0 : (useful - 1) / 2), true}, score, weighing_};
  }

  Rating rate_subpath(Row id) {
    const Range* const holds = state_.row(id);
    std::uint32_t heaviest = none;
    float open = 0;
    state_.ticks += state_.k;
    for (std::uint32_t walk = 0; walk < state_.k; ++walk) {
      if (holds[walk].low > 0) return {{}, 0, weighing_};
      if (holds[walk].high == 0) continue;
      ++open;
      if (heaviest == none || likely_weight(walk) > likely_weight(heaviest)) heaviest = walk;
    }
    return {{id, heaviest, 0, true}, static_cast<float>(10) / 100 / open, weighing_};
  }

  /// A walk of weight 1 fits most, so that is tried first.
  Cut halve_weight(std::uint32_t walk) const {
    return {state_.weight_row(), walk, likely_weight(walk), 1 != 0};
  }

  std::optional<Cut> cut_a_weight() const {
    for (std::uint32_t walk = 0; walk < state_.k; ++walk) {
      if (state_.weights()[walk].low < state_.weights()[walk].high) return halve_weight(walk);
    }
    return {};
  }

  WalkState& state_;
  const FailureCounts& failures_;
  std::vector<Row> open_;
  std::vector<Rating> ratings_;
  std::vector<float> noise_;
  /// Counts the changes of weights, each of which outdates all ratings.
  std::uint32_t weighing_ = 0;
};

CountedWalks read_walks(const WalkState& state) {
  CountedWalks walks(state.k);
  for (std::size_t walk = 0; walk < state.k; ++walk) {
    walks[walk].weight = state.weights()[walk].low;
    for (EdgeId id = 0; id < state.graph.edge_count(); ++id) {
      if (state.row(id)[walk].low > 0) walks[walk].uses.push_back({id, state.row(id)[walk].low});
    }
  }
  return walks;
}

}  // namespace

WalkSearch::WalkSearch(const Problem& problem)
    : problem_(problem), failures_(problem.graph.edge_count() + problem.subpaths.size() + 2, 1) {}

bool WalkSearch::can_search(std::size_t k) const {
  constexpr std::size_t most_ranges = 30'000'000;
  return k * failures_.size() <= most_ranges;
}

Ticks WalkSearch::ticks_for_a_dive(std::size_t k) const { return 200 * k * failures_.size(); }

Outcome WalkSearch::run(std::vector<WalkSlot> slots, Ticks ticks, Budget& budget) {
  struct Level {
    Cut cut;
    std::size_t mark;
    std::size_t open_count;
  };
  const Ticks stop = budget.ticks() + ticks;
  WalkState state(problem_, std::move(slots));
  Chooser chooser(state, failures_, random_);
  chooser.open_count = state.weight_row();
  const auto take = [&](const Cut& cut, bool above) {
    state.narrow(cut.row, cut.walk, above ? cut.last_below + 1 : 0,
                 above ? max_flow : cut.last_below);
    return state.propagate(budget, false);
  };
  std::vector<Level> levels;  // those whose other side is still to be searched
  for (bool holds = state.propagate(budget, true);;) {
    if (!holds && state.culprit != none) ++failures_[state.culprit];
    if (!holds && levels.empty()) return Outcome::refuted;
    if (budget.ticks() >= stop || budget.expired()) return Outcome::paused;
    if (!holds) {
      const Level level = levels.back();
      levels.pop_back();
      state.restore(level.mark);
      chooser.open_count = level.open_count;
      holds = take(level.cut, !level.cut.above);
    } else if (const std::optional<Cut> cut = chooser.choose()) {
      levels.push_back({*cut, state.mark(), chooser.open_count});
      holds = take(*cut, cut->above);
    } else if ((holds = state.propagate(budget, true))) {
      found_ = read_walks(state);
      return Outcome::found;
    }
  }
}

std::vector<WalkSlot> slots_for_any_walks(std::size_t k, const std::vector<EdgeId>& anchors) {
  std::vector<WalkSlot> slots(k);
  for (std::size_t walk = 0; walk < k; ++walk) {
    slots[walk].leads = walk < anchors.size();
    slots[walk].follows = walk > anchors.size();
    if (slots[walk].leads) slots[walk].pinned = {anchors[walk]};
  }
  return slots;
}

std::vector<WalkSlot> slots_for_feasibility(const Problem& problem) {
  FlowSum units = 0;
  for (const EdgeId id : problem.graph.out(FlowGraph::source)) units += problem.graph.edge(id).high;
  std::vector<WalkSlot> slots;
  for (std::size_t index = 0; index < problem.subpaths.size() && index < units; ++index)
    slots.push_back({.weight = {1, 1}, .starts = {0, 1}, .first_subpath = index});
  slots.push_back({.weight = {1, 1}, .starts = {0, max_flow}});
  return slots;
}

}  // namespace mfd
