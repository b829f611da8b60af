#pragma once

#include "mfd/exact/search/route_rules.hpp"
#include "mfd/exact/search/tuning.hpp"

namespace mfd {

/// Breaks the symmetry between paths, and holds them to the groups that have been chosen.
///
/// The groups of the first pair of cuts put the paths into classes. The paths of a class are
/// interchangeable, so each is identified by a home: a row on which it is the heaviest of those
/// that have no home yet. The first homes are the edges of the class's larger side. The other paths
/// are free, and alike, until a row calls for one. Later pairs of cuts only restrict the routes.
template <typename State>
class SymmetryRules {
 public:
  using Int = typename State::Int;
  using Word = typename State::Word;

  struct Mark {
    std::size_t named;
    std::size_t groups;
  };

  explicit SymmetryRules(State& state) : state_(state), home_(state.k, none), class_of_(state.k) {}

  Mark mark() const { return {named_.size(), groups_.size()}; }

  void restore(Mark mark) {
    for (; named_.size() > mark.named; named_.pop_back()) home_[named_.back()] = none;
    groups_.resize(mark.groups);
  }

  const std::vector<Group>& groups() const { return groups_; }

  void adopt(std::vector<Group> groups) {
    if (groups_.empty()) form_classes(groups);
    std::ranges::move(groups, std::back_inserter(groups_));
  }

  bool is_free(PathId path) const { return home_[path] == none; }

  PathId first_free_like(PathId path) const {
    while (path > classes_[class_of_[path]].first && is_free(path - 1)) --path;
    return path;
  }

  /// A few paths in one class are best shared out among its anchors at once, which fixes most
  /// weights.
  std::optional<Choice> early_share() const {
    const auto path = static_cast<PathId>(named_.size());
    if (classes_.size() > 1 || state_.k > tuning::most_paths_to_name || path == state_.k) return {};
    for (const RowId anchor : groups_.front().larger_side) {
      if ((state_.may(State::word_of(path))[anchor] & State::bit_of(path)) != 0)
        return Choice{Choice::Kind::share, path, anchor};
    }
    return {};
  }

  /// Gives the path a home. It must be the first free path of its class.
  void name(PathId path, RowId home) {
    assert(is_free(path) && first_free_like(path) == path);
    named_.push_back(path);
    put_on(state_, path, home_[path] = home);
  }

  /// Keeps this path and the later ones of its class off the row.
  void exclude_from(PathId first, RowId row) {
    for (PathId path = first; path < classes_[class_of_[first]].end; ++path)
      state_.restrict(State::word_of(path), row, 0, State::bit_of(path));
  }

  /// To be called just before the sums, which forget what has moved.
  void propagate() {
    for (std::size_t at = classes_.size(); at < groups_.size(); ++at) link_sides(groups_[at]);
    if (!has_weights_) return;
    for (std::size_t word = 0; word < state_.words(); ++word) {
      for (Word bits = state_.moved[word] & state_.everybody(word); bits != 0; bits &= bits - 1)
        round_to_weights(State::first_path(word, bits));
    }
  }

  void propagate_order() {
    for (const PathId path : named_) {
      const RowId home = home_[path];
      if (home < state_.model.sum_rows && state_.count(state_.may(0), home) > 1)
        keep_heaviest(path);
    }
    state_.ticks += 2 * named_.size();
  }

 private:
  struct PathClass {
    PathId first;
    PathId end;
    /// The weights that its paths can have, ascending. It is empty where any weight will do.
    std::vector<Flow> weights;
  };

  void form_classes(const std::vector<Group>& groups) {
    classes_.clear();
    has_weights_ = false;
    PathId first = 0;
    for (const Group& group : groups) {
      const auto end = static_cast<PathId>(first + group.paths);
      assert(end <= state_.k && group.larger_side.size() <= group.paths);
      std::fill(class_of_.begin() + first, class_of_.begin() + end, classes_.size());
      classes_.push_back({first, end, group.possible_weights(state_.model.graph, state_.ticks)});
      has_weights_ |= !classes_.back().weights.empty();
      for (const Group& other : groups) {
        if (&other == &group) continue;
        for (const RowId row : other.larger_side) exclude_from(first, row);
        for (const RowId row : other.smaller_side) exclude_from(first, row);
        state_.ticks += 2 * other.paths * group.paths;
      }
      for (const RowId row : group.larger_side) name(first++, row);
      first = end;
    }
  }

  /// A path uses both sides of a group, or neither.
  void link_sides(const Group& group) {
    for (std::size_t word = 0; word < state_.words() && !group.smaller_side.empty(); ++word) {
      const auto may_use = [&](const std::vector<EdgeId>& side) {
        Word paths = 0;
        for (const EdgeId id : side) paths |= state_.may(word)[id];
        return paths;
      };
      const Word one_sided = may_use(group.larger_side) ^ may_use(group.smaller_side);
      state_.ticks += group.paths;
      if (one_sided == 0) continue;
      for (const EdgeId id : group.larger_side) state_.restrict(word, id, 0, one_sided);
      for (const EdgeId id : group.smaller_side) state_.restrict(word, id, 0, one_sided);
    }
  }

  void round_to_weights(std::size_t path) {
    const std::vector<Flow>& weights = classes_[class_of_[path]].weights;
    if (weights.empty()) return;
    state_.ticks += 20;
    const auto first = std::lower_bound(weights.begin(), weights.end(), state_.low[path]);
    const auto end = std::upper_bound(first, weights.end(), state_.high[path]);
    if (first == end) return state_.fail(home_[path]);
    state_.bound(path, static_cast<Int>(*first), static_cast<Int>(end[-1]), home_[path]);
  }

  void keep_heaviest(PathId path) {
    const RowId home = home_[path];
    const PathId end = classes_[class_of_[path]].end;
    // What it and the lighter paths carry at least, and how many they are at most.
    Int rest = state_.row_low()[home];
    Int sharing = 1;
    for (std::size_t word = 0; word < state_.words(); ++word) {
      const Word may = state_.may(word)[home];
      const Word lighter =
          may & State::paths_below(word, end) & ~State::paths_below(word, path + 1);
      sharing += std::popcount(lighter);
      for (Word bits = lighter & state_.must(word)[home]; bits != 0; bits &= bits - 1) {
        const std::size_t other = State::first_path(word, bits);
        state_.bound(other, 1, state_.high[path], home);
        state_.bound(path, state_.low[other], State::endless, home);
      }
      const Word own = word == State::word_of(path) ? State::bit_of(path) : 0;
      for (Word bits = may & ~(lighter | own); bits != 0 && rest > 0; bits &= bits - 1)
        rest -= state_.high[State::first_path(word, bits)];
    }
    if (state_.low[path] * sharing < rest)
      state_.bound(path, (rest + sharing - 1) / sharing, State::endless, home);
  }

  State& state_;
  /// The groups that form the classes come first.
  std::vector<Group> groups_;
  std::vector<PathClass> classes_;
  bool has_weights_ = false;
  std::vector<RowId> home_;
  std::vector<std::size_t> class_of_;
  /// The paths that have a home, in the order in which they got it.
  std::vector<PathId> named_;
};

}  // namespace mfd
