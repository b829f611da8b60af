#pragma once

#include "mfd/exact/search/walk_search.hpp"

namespace mfd {

/// Looks for fewer walks. A try takes a few similar walks out, and gives the search one new
/// weight less in their place. The others keep their weights and the edges that they have to
/// themselves, but not their routes: on a long graph most weights are right long before any route.
class Reweighing {
 public:
  /// The problem must have only live edges, and outlive this.
  Reweighing(const Problem& problem, Random random) : problem_(problem), random_(random) {}

  static bool can_take(const Problem& problem, std::size_t walks);

  /// Starts a try or goes on with one. Each walk's edges may be in any order. `refuted` says only
  /// that this try has failed.
  Outcome advance(const Decomposition& walks, Ticks slice, Budget& budget);

  /// The walks, once advance() has found them.
  CountedWalks take_walks() { return std::move(found_); }

  bool is_stalled() const;

 private:
  std::vector<WalkSlot> choose_slots(Decomposition walks);

  const Problem& problem_;
  Random random_;
  FailureCounts failures_;
  std::optional<WalkSearch> search_;
  CountedWalks found_;
  Ticks ticks_left_ = 0;
  std::size_t failed_tries_ = 0;
  /// A try does without so many more walks. That grows while tries succeed.
  std::size_t leap_ = 0;
  bool doubts_hidden_weights_ = false;
  /// More new weights are allowed while tries are refuted, and more work while they run out of it.
  float most_new_weights_ = 2;
  float patience_ = 1;
};

}  // namespace mfd
