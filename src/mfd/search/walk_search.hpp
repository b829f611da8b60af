#pragma once

#include "mfd/graph/random.hpp"
#include "mfd/graph/walks.hpp"
#include "mfd/search/branch.hpp"
#include "mfd/search/walk_state.hpp"

namespace mfd {

/// Depth-first search with propagation for walks that decompose a problem, which may have cycles.
/// Each run starts afresh, guided by the failures of those before it. Runs that grow longer make it
/// complete.
class WalkSearch {
 public:
  /// The problem must have only live edges, and outlive the search.
  explicit WalkSearch(const Problem& problem);

  /// Whether a search for k walks stays within a sane amount of memory.
  bool can_search(std::size_t k) const;
  /// About what one run needs to get to the end of a branch.
  Ticks ticks_for_a_dive(std::size_t k) const;

  /// Looks for a walk in each slot, for about so much work.
  Outcome run(std::vector<WalkSlot> slots, Ticks ticks, Budget& budget);

  /// The walks, once run() has found them.
  CountedWalks take_walks() { return std::move(found_); }

 private:
  const Problem& problem_;
  FailureCounts failures_;
  Random random_;
  CountedWalks found_;
};

/// Slots that any decomposition into k walks can be put in. No walk may use two of the anchors, and
/// some walk must use each: the heaviest on each comes first, then the rest by falling weight.
std::vector<WalkSlot> slots_for_any_walks(std::size_t k, const std::vector<EdgeId>& anchors);

/// Slots that can be filled if the problem has a decomposition at all: split that into walks of
/// weight 1, keep the first that contains each subpath, and let all others be one crowd. The crowd
/// is last.
std::vector<WalkSlot> slots_for_feasibility(const Problem& problem);

}  // namespace mfd
