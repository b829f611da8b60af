#pragma once

#include "mfd/bound/condensation.hpp"
#include "mfd/search/walk_search.hpp"
#include "mfd/solve/schedule.hpp"

namespace mfd {

/// The work on one part of a reduced problem that may have cycles.
class WalkPart {
 public:
  /// `walks` decompose the problem, which must outlive this. The cheap bounds are worked out here.
  /// With `improves`, turns also solve some of the walks again.
  WalkPart(const Problem& problem, CountedWalks walks, bool improves, Budget& budget);

  /// One turn: go on with the condensation, lift its paths, search at the bound, and improve.
  void advance(Ticks slice, Budget& budget);

  void raise(std::size_t bound, Proof means) { bounds_.raise(bound, means); }

  bool closed() const { return walks_.size() == bounds_.lower; }
  /// They hold no paths.
  const Bounds& bounds() const { return bounds_; }
  const CountedWalks& walks() const { return walks_; }
  bool is_too_large() const { return !search_.can_search(bounds_.lower); }

 private:
  void lift(Ticks slice, Budget& budget);
  void prove(Ticks slice, Budget& budget);
  void improve(Ticks slice, Budget& budget);
  /// Searches by restarts, and takes the walks that it finds.
  Outcome search(const std::vector<WalkSlot>& slots, Ticks slice, Budget& budget);

  const Problem& problem_;
  CountedWalks walks_;
  Bounds bounds_;
  bool improves_;

  Condensation condensation_;
  SplitProblem split_;
  std::optional<PartTurns> turns_;
  /// The fewest paths of the condensation so far, and how many ways to lift them have been refuted.
  Bounds condensed_;
  int lifts_refuted_ = 0;

  WalkSearch search_;
  std::optional<std::vector<EdgeId>> anchors_;
  Random random_;
  float walks_taken_ = 4;
};

}  // namespace mfd
