#pragma once

#include "mfd/exact/search/count_rules.hpp"
#include "mfd/exact/search/equation_rules.hpp"
#include "mfd/exact/search/route_choice.hpp"
#include "mfd/exact/search/route_rules.hpp"
#include "mfd/exact/search/sum_rules.hpp"
#include "mfd/exact/search/symmetry_rules.hpp"
#include "mfd/exact/search/tuning.hpp"

namespace mfd {

/// Depth-first search with propagation, over a stack of its own.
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
        symmetry_(state_),
        moved_(state_.words()),
        undecided_(all_of_pair(0)) {}

  Outcome run() {
    Branch& branch = request_.branch;
    Budget& budget = request_.budget;
    adopt_groupings();
    propagate();
    while (!state_.failed && levels_.size() < branch.size()) {
      descend(branch[levels_.size()]);
      budget.spend(std::exchange(state_.ticks, 0));
      if (budget.expired()) return Outcome::paused;
    }
    branch.resize(levels_.size());

    for (const Ticks stop = budget.ticks() + request_.ticks;;) {
      budget.spend(std::exchange(state_.ticks, 0));

      assert(levels_.size() == branch.size());
      const bool backs_up = state_.failed;
      if (backs_up) {
        if (state_.culprit != none) ++request_.failures[state_.culprit];
        if (!back_up(branch)) return Outcome::refuted;
      } else if (const std::optional<Choice> choice = choose()) {
        branch.push_back(*choice);
      } else if (request_.exclusion != nullptr && request_.exclusion->collect) {
        request_.exclusion->collect(read_paths());
        state_.ticks += 50 * (state_.k + model_.graph.edge_count());
        state_.fail(none);
        continue;
      } else {
        request_.found = read_paths();
        return Outcome::found;
      }
      if (!budget.is_before(stop)) return Outcome::paused;
      backs_up ? apply(branch.back()) : descend(branch.back());
    }
  }

 private:
  /// The groupings that are left of the first pair of cuts for which none has been chosen.
  struct Undecided {
    std::size_t pair;
    std::size_t first;
    std::size_t last;
  };

  struct Level {
    std::size_t mark;
    typename SymmetryRules<State>::Mark classes;
    Undecided undecided;
  };

  Undecided all_of_pair(std::size_t pair) const {
    return {pair, 0, pair < request_.cases.size() ? request_.cases[pair].size() - 1 : none};
  }

  /// Adopts the grouping of each pair of cuts that has only one left. Returns whether it did.
  bool adopt_groupings() {
    const std::size_t before = undecided_.pair;
    for (; undecided_.first == undecided_.last; undecided_ = all_of_pair(undecided_.pair + 1))
      symmetry_.adopt(request_.cases[undecided_.pair].groups(undecided_.first));
    return undecided_.pair > before;
  }

  void descend(const Choice& choice) {
    levels_.push_back({state_.save(), symmetry_.mark(), undecided_});
    apply(choice);
  }

  void apply(const Choice& choice) {
    if (choice.kind == Choice::Kind::grouping) {
      const auto middle = static_cast<std::size_t>(choice.value);
      choice.flipped ? undecided_.first = middle + 1 : undecided_.last = middle;
      if (!adopt_groupings()) return;
    } else if (choice.kind == Choice::Kind::weight) {
      const auto value = static_cast<Int>(choice.value);
      state_.bound(choice.path, choice.flipped ? value + 1 : 1,
                   choice.flipped ? State::endless : value, none);
    } else if (choice.kind == Choice::Kind::share) {
      choice.flipped ? symmetry_.exclude_from(choice.path, choice.row)
                     : symmetry_.name(choice.path, choice.row);
    } else if (choice.flipped) {
      state_.restrict(State::word_of(choice.path), choice.row, 0, State::bit_of(choice.path));
    } else {
      put_on(state_, choice.path, choice.row);
    }
    propagate();
  }

  /// Turns the deepest open choice to its other side, and goes back to the state before it.
  bool back_up(Branch& branch) {
    while (!branch.empty() && !branch.back().open) branch.pop_back();
    if (branch.empty()) return false;
    branch.back().flipped = !branch.back().flipped;
    branch.back().open = false;
    levels_.resize(branch.size());
    state_.restore(levels_.back().mark);
    symmetry_.restore(levels_.back().classes);
    undecided_ = levels_.back().undecided;
    counts_.forget();
    return true;
  }

  void propagate() {
    // Bounds can creep by one a round, so they are let go after a few rounds without other news.
    // A weight that becomes fixed is always news: that is what makes a leaf exact.
    for (int idle_rounds = 0; !state_.failed;) {
      propagate_routes(state_, request_.budget);
      if (request_.exclusion != nullptr && !state_.failed) {
        keep_off(state_, request_.exclusion->subpath);
        if (state_.news != 0) continue;
      }
      if (!state_.failed) symmetry_.propagate();
      if (state_.failed) return;
      propagate_sums(state_, counts_.full(), moved_);
      if (state_.failed) return;
      symmetry_.propagate_order();
      const auto at_rest = [&] { return !state_.failed && state_.news == 0; };
      if (!at_rest()) {
        idle_rounds = 0;
      } else if (std::all_of(state_.moved, state_.moved + state_.words(), std::logical_not<>()) ||
                 ++idle_rounds >= tuning::most_idle_rounds) {
        if (counts_.propagate(state_, symmetry_.groups())) continue;
        if (at_rest()) equation_rules_.propagate(state_);
        if (at_rest()) return;
      }
    }
  }

  std::optional<Choice> choose() {
    if (undecided_.pair < request_.cases.size())
      return Choice{Choice::Kind::grouping, 0, none,
                    static_cast<Flow>((undecided_.first + undecided_.last) / 2)};

    if (const std::optional<Choice> choice = symmetry_.early_share()) return choice;
    if (const std::optional<Choice> choice = choose_route(state_, request_.failures)) {
      if (!symmetry_.is_free(choice->path)) return choice;
      return Choice{Choice::Kind::share, symmetry_.first_free_like(choice->path), choice->row, 0,
                    choice->flipped};
    }
    // Weights come last, since a choice on a free path would set it apart from its like.
    for (std::size_t word = 0; word < state_.words(); ++word) {
      if (state_.unfixed[word] == 0) continue;
      const auto path = static_cast<PathId>(State::first_path(word, state_.unfixed[word]));
      return Choice{Choice::Kind::weight, path, none, (state_.low[path] + state_.high[path]) / 2};
    }
    return {};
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
  SymmetryRules<State> symmetry_;
  EquationRules<State> equation_rules_;
  std::vector<Word> moved_;
  std::vector<Level> levels_;
  Undecided undecided_;
};

/// Picks the narrowest lanes that hold every sum of weights.
template <std::size_t Bytes>
Outcome explore_with(Exploration& request) {
  if (std::ranges::any_of(request.cases, [](const Groupings& each) { return each.size() == 0; }))
    return Outcome::refuted;
  if (request.model.graph.largest_flow() * static_cast<Flow>(request.k) >= Flow{1} << 28U)
    return Explorer<State<Lanes<std::int64_t, Bytes>, false>>(request).run();
  if (request.k > 32) return Explorer<State<Lanes<std::int32_t, Bytes>, false>>(request).run();
  return Explorer<State<Lanes<std::int32_t, Bytes>, true>>(request).run();
}

}  // namespace mfd
