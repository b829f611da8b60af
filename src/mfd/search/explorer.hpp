#pragma once

#include "mfd/search/count_rules.hpp"
#include "mfd/search/equation_rules.hpp"
#include "mfd/search/route_choice.hpp"
#include "mfd/search/route_rules.hpp"
#include "mfd/search/sum_rules.hpp"

namespace mfd {

/// Depth-first search with propagation, over a stack of its own.
///
/// Paths are interchangeable, so they are named by the anchor they use. Path i is the heaviest on
/// anchor i. The remaining paths start free and alike; `share` choices hand them out one at a time,
/// each no heavier than the last on its anchor. Those that no anchor takes are ordered likewise.
template <typename State>
class Explorer {
 public:
  using Vector = typename State::Vector;
  using Int = typename State::Int;
  using Word = typename State::Word;

  explicit Explorer(Exploration& request)
      : request_(request),
        model_(request.model),
        state_(request.model, request.k),
        counts_(request.model),
        moved_(state_.words()),
        heavier_(request.k, none),
        anchor_of_(request.k) {}

  Outcome run() {
    Branch& branch = request_.branch;
    Budget& budget = request_.budget;
    for (; first_free_ < model_.anchors.size(); ++first_free_)
      put_on(first_free_, anchor_of_[first_free_] = model_.anchors[first_free_]);
    if (request_.taboo != nullptr) {
      for (const RowId anchor : request_.taboo->lone_anchors) close_anchor(anchor);
    }

    propagate();
    while (!state_.failed && levels_.size() < branch.size()) {
      descend(branch[levels_.size()]);
      budget.spend(std::exchange(state_.ticks, 0));
      if (budget.expired()) return Outcome::paused;
    }
    branch.resize(levels_.size());

    for (const Ticks stop = budget.ticks() + request_.ticks;;) {
      budget.spend(std::exchange(state_.ticks, 0));

      const bool backs_up = state_.failed;
      if (backs_up) {
        if (state_.culprit != none) ++request_.failures[state_.culprit];
        if (!back_up(branch)) return Outcome::refuted;
      } else if (const std::optional<Choice> choice = choose()) {
        branch.push_back(*choice);
      } else if (request_.taboo != nullptr && request_.taboo->collect) {
        request_.taboo->collect(read_paths());
        state_.ticks += 50 * (state_.k + model_.graph.edge_count());
        state_.fail(none);
        continue;
      } else {
        request_.found = read_paths();
        return Outcome::found;
      }
      if (budget.ticks() >= stop || budget.expired()) return Outcome::paused;
      backs_up ? apply(branch.back()) : descend(branch.back());
    }
  }

 private:
  struct Level {
    std::size_t mark;
    PathId first_free;
  };

  void descend(const Choice& choice) {
    levels_.push_back({state_.save(), first_free_});
    apply(choice);
  }

  void apply(const Choice& choice) {
    if (choice.kind == Choice::Kind::weight) {
      const auto value = static_cast<Int>(choice.value);
      state_.bound(choice.path, choice.flipped ? value + 1 : 1,
                   choice.flipped ? State::endless : value, none);
    } else if (choice.kind == Choice::Kind::share) {
      choice.flipped ? close_anchor(choice.row) : hand_out_free_path(choice.row);
    } else if (choice.flipped) {
      state_.restrict(State::word_of(choice.path), choice.row, 0, State::bit_of(choice.path));
    } else {
      put_on(choice.path, choice.row);
    }
    propagate();
  }

  void put_on(PathId path, RowId row) {
    state_.restrict(State::word_of(path), row, State::bit_of(path), 0);
    if (row >= model_.sum_rows)
      bind_to_subpath(state_, State::word_of(path), row, State::bit_of(path));
  }

  /// Turns the deepest open choice to its other side, and goes back to the state before it.
  bool back_up(Branch& branch) {
    while (!branch.empty() && !branch.back().open) branch.pop_back();
    if (branch.empty()) return false;
    branch.back().flipped = !branch.back().flipped;
    branch.back().open = false;
    levels_.resize(branch.size());
    state_.restore(levels_.back().mark);
    first_free_ = levels_.back().first_free;
    counts_.forget();
    return true;
  }

  void hand_out_free_path(RowId anchor) {
    const PathId path = first_free_++;
    Int rank = 1;
    heavier_[path] = none;
    for (PathId other = 0; other < path; ++other) {
      if (anchor_of_[other] != anchor) continue;
      heavier_[path] = other;
      ++rank;
    }
    anchor_of_[path] = anchor;
    if (anchor == none) return;
    put_on(path, anchor);
    state_.bound(path, 1, state_.row_high()[anchor] / rank, anchor);  // `rank` paths weigh as much
  }

  void close_anchor(RowId anchor) {
    for (PathId path = first_free_; path < state_.k; ++path)
      state_.restrict(State::word_of(path), anchor, 0, State::bit_of(path));
  }

  void propagate_order() {
    for (std::size_t path = model_.anchors.size(); path < first_free_; ++path) {
      if (heavier_[path] == none) continue;
      state_.bound(path, 1, state_.high[heavier_[path]], anchor_of_[path]);
    }
    for (std::size_t path = first_free_; path-- > model_.anchors.size();) {
      if (heavier_[path] == none) continue;
      state_.bound(heavier_[path], state_.low[path], State::endless, anchor_of_[path]);
    }
    // The heaviest of d paths carries at least a d-th of the flow.
    for (std::size_t path = 0; path < model_.anchors.size(); ++path) {
      const RowId anchor = model_.anchors[path];
      const Int sharing = state_.count(state_.may(0), anchor);
      const Int flow = state_.row_low()[anchor];
      if (sharing > 0 && state_.low[path] * sharing < flow)
        state_.bound(path, (flow + sharing - 1) / sharing, State::endless, anchor);
    }
    state_.ticks += state_.k;
  }

  void propagate() {
    // Bounds can creep by one a round, so they are let go after a few rounds without other news.
    // A weight that becomes fixed is always news: that is what makes a leaf exact.
    constexpr int most_idle_rounds = 3;
    for (int idle_rounds = 0; !state_.failed;) {
      propagate_routes(state_, request_.budget);
      if (request_.taboo != nullptr && !state_.failed) {
        keep_off(state_, request_.taboo->subpath);
        if (state_.news != 0) continue;
      }
      if (state_.failed) return;
      propagate_sums(state_, counts_.full(), moved_);
      if (state_.failed) return;
      propagate_order();
      const auto at_rest = [&] { return !state_.failed && state_.news == 0; };
      if (!at_rest()) {
        idle_rounds = 0;
      } else if (std::all_of(state_.moved, state_.moved + state_.words(), std::logical_not<>()) ||
                 ++idle_rounds >= most_idle_rounds) {
        if (counts_.propagate(state_)) continue;
        if (at_rest()) equation_rules_.propagate(state_);
        if (at_rest()) return;
      }
    }
  }

  std::optional<Choice> choose() {
    if (first_free_ < state_.k) return choose_share();

    if (const std::optional<Choice> choice = choose_route(state_, request_.failures)) return choice;
    for (std::size_t word = 0; word < state_.words(); ++word) {
      if (state_.unfixed[word] == 0) continue;
      const auto path = static_cast<PathId>(State::first_path(word, state_.unfixed[word]));
      return Choice{Choice::Kind::weight, path, none, (state_.low[path] + state_.high[path]) / 2};
    }
    return {};
  }

  Choice choose_share() const {
    for (const RowId anchor : model_.anchors) {
      if ((state_.may(State::word_of(first_free_))[anchor] & State::bit_of(first_free_)) != 0)
        return {Choice::Kind::share, first_free_, anchor};
    }
    return {Choice::Kind::share, first_free_, none, 0, false, false};
  }

  Decomposition read_paths() const {
    Decomposition paths(state_.k);
    for (std::size_t path = 0; path < state_.k; ++path) paths[path].weight = state_.low[path];
    for (NodeId node = 0; node < model_.graph.sink(); ++node) {
      for (const EdgeId id : model_.graph.out(node)) {
        for (std::size_t word = 0; word < state_.words(); ++word) {
          for (Word bits = state_.must(word)[id]; bits != 0; bits &= bits - 1)
            paths[State::first_path(word, bits)].route.push_back(id);
        }
      }
    }
    return paths;
  }

  Exploration& request_;
  const SearchModel& model_;

  State state_;
  CountRules<State> counts_;
  EquationRules<State> equation_rules_;
  std::vector<Word> moved_;
  std::vector<Level> levels_;
  PathId first_free_ = 0;

  /// For each path that has been handed out: the path before it on its anchor, and the anchor.
  std::vector<PathId> heavier_;
  std::vector<RowId> anchor_of_;
};

/// Picks the narrowest lanes that hold every sum of weights.
template <std::size_t Bytes>
Outcome explore_with(Exploration& request) {
  if (request.k < request.model.anchors.size()) return Outcome::refuted;
  if (request.model.graph.largest_flow() * static_cast<Flow>(request.k) >= Flow{1} << 28U)
    return Explorer<State<Lanes<std::int64_t, Bytes>, false>>(request).run();
  if (request.k > 32) return Explorer<State<Lanes<std::int32_t, Bytes>, false>>(request).run();
  return Explorer<State<Lanes<std::int32_t, Bytes>, true>>(request).run();
}

}  // namespace mfd
