#pragma once

#include "mfd/exact/bound/condensation.hpp"
#include "mfd/exact/search/walk_search.hpp"
#include "mfd/exact/solve/reweighing.hpp"
#include "mfd/exact/solve/schedule.hpp"

namespace mfd {

/// The work on one part of a reduced problem that may have cycles.
class WalkPart {
 public:
  /// The bounds must hold walks. They and the problem must outlive this. The cheap bounds are
  /// worked out here.
  WalkPart(const Problem& problem, BoundsOf<CountedWalks>& bounds, Budget& budget);

  /// One turn: go on with the condensation, lift its paths, search at the bound, and improve.
  void advance(Ticks slice, Budget& budget);

  /// Looks, with little work, for as many walks that go round less often.
  void shorten(Budget& budget);

  bool is_done() const { return bounds_.closed(); }
  bool is_too_large() const { return !WalkSearch::can_search(problem_, bounds_.lower); }

 private:
  void lift(Ticks slice, Budget& budget);
  void prove(Ticks slice, Budget& budget);
  void improve(Ticks slice, Budget& budget);
  /// Takes the walks that the search finds, and ends it unless it has paused.
  Outcome advance(std::optional<WalkSearch>& search, Ticks slice, Budget& budget);

  const Problem& problem_;
  BoundsOf<CountedWalks>& bounds_;
  /// The best walks so far, which `bounds_` holds.
  CountedWalks& walks_;

  Condensation condensation_;
  SplitProblem split_;
  SolveContext context_{.serves_walks = true};
  std::optional<Turns<PartSolver>> turns_;
  /// The fewest paths of the condensation so far, and how many ways to lift them have been refuted.
  Bounds condensed_;
  int lifts_refuted_ = 0;

  FailureCounts failures_;
  std::optional<WalkSearch> lifter_;
  std::optional<WalkSearch> prover_;
  std::optional<std::vector<EdgeId>> anchors_;
  Reweighing reweighing_{problem_, Random(1)};
  int turns_taken_ = 0;
};

}  // namespace mfd
