#include "mfd/search/branch.hpp"

#include <optional>

#include "mfd/search/count_rules.hpp"
#include "mfd/search/equation_rules.hpp"
#include "mfd/search/route_rules.hpp"
#include "mfd/search/sum_rules.hpp"

namespace mfd {
namespace {

/// Depth-first search with propagation, over a stack of its own.
///
/// Paths are interchangeable, so they are named by the anchor they use. Path i is the heaviest on
/// anchor i. The remaining paths start free and alike; `share` choices hand them out one at a time,
/// each no heavier than the last on its anchor. Those that no anchor takes are ordered likewise.
template <typename Set>
class Explorer {
 public:
  Explorer(const SearchModel& model, std::size_t k, FailureCounts& failures)
      : state_(model, k), model_(model), failures_(failures), heavier_(k, none), anchor_of_(k) {}

  Outcome run(Branch& branch, Ticks ticks, Budget& budget, Decomposition& found) {
    if (state_.k < model_.anchors.size()) return Outcome::refuted;
    for (; first_free_ < model_.anchors.size(); ++first_free_) {
      anchor_of_[first_free_] = model_.anchors[first_free_];
      state_.force(model_.anchors[first_free_], state_.only(first_free_));
    }
    propagate();
    while (!state_.failed && levels_.size() < branch.size()) {
      descend(branch[levels_.size()]);
      budget.spend(std::exchange(state_.ticks, 0));
      if (budget.expired()) return Outcome::paused;
    }
    branch.resize(levels_.size(), {});

    for (const Ticks stop = budget.ticks() + ticks;;) {
      budget.spend(std::exchange(state_.ticks, 0));
      if (state_.failed) {
        if (state_.culprit != none) ++failures_[state_.culprit];
        if (!back_up(branch)) return Outcome::refuted;
      } else if (const std::optional<Choice> choice = choose()) {
        branch.push_back(*choice);
      } else {
        found = read_paths();
        return Outcome::found;
      }
      if (budget.ticks() >= stop || budget.expired()) return Outcome::paused;
      descend(branch.back());
    }
  }

 private:
  struct Level {
    typename State<Set>::Mark mark;
    PathId first_free;
  };

  void descend(const Choice& choice) {
    levels_.push_back({state_.mark(), first_free_});
    const Set path = state_.only(choice.path);
    if (choice.kind == Choice::Kind::route) {
      choice.flipped ? state_.bar(choice.row, path) : state_.force(choice.row, path);
    } else if (choice.kind == Choice::Kind::weight) {
      state_.bound(choice.path, choice.flipped ? choice.value + 1 : 1,
                   choice.flipped ? max_flow : choice.value, none);
    } else if (choice.flipped) {
      hand_out_free_path(choice.row);
    } else {
      close_anchor(choice.row);
    }
    propagate();
  }

  /// Turns the deepest open choice to its other side.
  bool back_up(Branch& branch) {
    while (!branch.empty() && !branch.back().open) branch.pop_back();
    if (branch.empty()) return false;
    branch.back().flipped = !branch.back().flipped;
    branch.back().open = false;
    const Level level = levels_[branch.size() - 1];
    levels_.resize(branch.size() - 1);
    state_.undo(level.mark);
    first_free_ = level.first_free;
    return true;
  }

  void hand_out_free_path(RowId anchor) {
    const PathId path = first_free_++;
    Flow rank = 1;
    heavier_[path] = none;
    for (PathId other = 0; other < path; ++other) {
      if (anchor_of_[other] != anchor) continue;
      heavier_[path] = other;
      ++rank;
    }
    anchor_of_[path] = anchor;
    if (anchor == none) return;
    state_.force(anchor, state_.only(path));
    state_.bound(path, 1, model_.rows[anchor].high / rank, anchor);  // `rank` paths weigh as much
  }

  void close_anchor(RowId anchor) {
    Set free = state_.nobody;
    for (PathId path = first_free_; path < state_.k; ++path) free.insert(path);
    state_.bar(anchor, free);
  }

  void propagate_order() {
    for (auto path = static_cast<PathId>(model_.anchors.size()); path < first_free_; ++path) {
      if (heavier_[path] == none) continue;
      state_.bound(path, 1, state_.high(heavier_[path]), anchor_of_[path]);
      state_.bound(heavier_[path], state_.low(path), max_flow, anchor_of_[path]);
    }
    // The heaviest of d paths carries at least a d-th of the flow.
    for (PathId path = 0; path < model_.anchors.size(); ++path) {
      const RowId anchor = model_.anchors[path];
      if (!state_.unfixed().contains(path)) continue;
      state_.bound(path,
                   divide_up(model_.rows[anchor].low, std::max(1, state_.row(anchor).may.size())),
                   max_flow, anchor);
    }
    state_.ticks += state_.k / 2;
  }

  void propagate() {
    // Bounds can creep by one a round, so they are let go after a few rounds without other news.
    // A weight that becomes fixed is always news: that is what makes a leaf exact.
    constexpr int most_idle_rounds = 3;
    for (int idle_rounds = 0; !state_.failed;) {
      const Set unfixed = state_.unfixed();
      propagate_routes(state_);
      if (state_.failed) return;
      propagate_sums(state_);
      propagate_order();
      const auto news = [&] {
        return state_.failed || state_.routes_changed || state_.unfixed() != unfixed;
      };
      if (news()) {
        idle_rounds = 0;
      } else if (!state_.moved.any() || ++idle_rounds >= most_idle_rounds) {
        propagate_counts(state_, crossing_);
        if (!news()) equation_rules_.propagate(state_);
        if (!news()) return;
      }
    }
  }

  std::optional<Choice> choose() {
    if (first_free_ < state_.k) return choose_share();
    if (const std::optional<Choice> choice = choose_route()) return choice;
    if (!state_.unfixed().any()) return {};
    const PathId path = state_.unfixed().first();
    return Choice{Choice::Kind::weight, path, none, (state_.low(path) + state_.high(path)) / 2};
  }

  Choice choose_share() const {
    for (const RowId anchor : model_.anchors) {
      if (state_.row(anchor).may.contains(first_free_))
        return {Choice::Kind::share, first_free_, anchor, 0, true};
    }
    return {Choice::Kind::share, first_free_, none, 0, true, false};
  }

  /// The row with the most failures for each undecided path, times the heaviest of those paths.
  std::optional<Choice> choose_route() {
    std::optional<Choice> best;
    float best_score = 0;
    for (RowId id = 0; id < model_.rows.size(); ++id) {
      const Set open = state_.row(id).undecided();
      if (!open.any() || (id >= model_.sum_rows() && state_.row(id).must.any())) continue;
      const float urgency = failures_[id] / static_cast<float>(open.size());
      if (urgency * static_cast<float>(model_.rows[id].high) <= best_score) continue;
      PathId heaviest = open.first();
      open.for_each([&](PathId path) {
        if (state_.high(path) > state_.high(heaviest)) heaviest = path;
        ++state_.ticks;
      });
      const float score =
          urgency * static_cast<float>(std::min(state_.high(heaviest), model_.rows[id].high));
      if (score <= best_score) continue;
      best_score = score;
      best = Choice{Choice::Kind::route, heaviest, id};
    }
    state_.ticks += model_.rows.size();
    return best;
  }

  Decomposition read_paths() const {
    Decomposition paths(state_.k);
    for (PathId path = 0; path < state_.k; ++path) paths[path].weight = state_.low(path);
    for (NodeId node = 0; node < model_.graph.sink(); ++node) {
      for (const EdgeId id : model_.graph.out(node)) {
        state_.row(id).must.for_each([&](PathId path) { paths[path].route.push_back(id); });
      }
    }
    return paths;
  }

  State<Set> state_;
  const SearchModel& model_;
  FailureCounts& failures_;
  EquationRules<Set> equation_rules_;
  std::vector<int> crossing_;
  std::vector<Level> levels_;
  PathId first_free_ = 0;
  /// For each path that has been handed out: the path before it on its anchor, and the anchor.
  std::vector<PathId> heavier_;
  std::vector<RowId> anchor_of_;
};

}  // namespace

Outcome explore(const SearchModel& model, std::size_t k, Branch& branch, FailureCounts& failures,
                Ticks ticks, Budget& budget, Decomposition& found) {
  if (k <= 64)
    return Explorer<FixedPathSet<64>>(model, k, failures).run(branch, ticks, budget, found);
  if (k <= 256)
    return Explorer<FixedPathSet<256>>(model, k, failures).run(branch, ticks, budget, found);
  return Explorer<LargePathSet>(model, k, failures).run(branch, ticks, budget, found);
}

}  // namespace mfd
