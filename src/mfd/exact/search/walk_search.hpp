#pragma once

#include "mfd/core/graph/walks.hpp"
#include "mfd/exact/search/walk_choice.hpp"

namespace mfd {

/// Decides whether there is a walk for each slot, so that together they decompose a problem which
/// may have cycles. It is a depth-first search with propagation, done a slice of work at a time.
/// Short runs, which find solutions, alternate with ever longer ones, which make it complete.
class WalkSearch {
 public:
  /// The problem must have only live edges. It and the counts, which may be empty at first, must
  /// outlive the search.
  WalkSearch(const Problem& problem, std::vector<WalkSlot> slots, FailureCounts& failures,
             std::uint64_t seed = 1);
  WalkSearch(const WalkSearch&) = delete;

  /// Whether a search for k walks stays within 64-bit sums and a sane amount of memory.
  static bool can_search(const Problem& problem, std::size_t k);

  Outcome advance(Ticks ticks, Budget& budget);

  std::size_t slot_count() const { return state_.k; }
  /// The walks, once advance() has found them.
  CountedWalks walks() const;

 private:
  /// A choice whose other side is still to be searched.
  struct Level {
    WalkChoice choice;
    std::size_t mark;
    std::size_t open_rows;
    /// Until this choice, the walk was one of the alike ones that no choice had told apart.
    bool singled_out;
  };

  void descend(const WalkChoice& choice);
  Level undo_level();
  void take_other_side();
  void narrow(const WalkChoice& choice, std::uint32_t walk, bool above);
  void restart();

  WalkState state_;
  FailureCounts& failures_;
  WalkChooser chooser_;
  Random random_;
  std::vector<Level> levels_;
  Flags is_alike_;
  bool has_begun_ = false;
  bool holds_ = true;
  /// Failures until the next restart; short runs until the next long one; and its length.
  std::uint64_t failures_left_ = 0;
  std::uint64_t short_runs_left_ = 0;
  std::uint64_t long_run_ = 0;
};

/// Slots that any decomposition into k walks can be put in. No walk may use two of the anchors, and
/// some walk must use each: the heaviest on each comes first, and the rest are alike.
std::vector<WalkSlot> slots_for_any_walks(std::size_t k, const std::vector<EdgeId>& anchors);

/// Slots that can be filled if the problem has a decomposition at all: split that into walks of
/// weight 1, keep the first that contains each subpath, and let all others be one crowd. The crowd
/// is last.
std::vector<WalkSlot> slots_for_feasibility(const Problem& problem);

}  // namespace mfd
