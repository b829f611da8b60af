#pragma once

#include <memory>

#include "mfd/exact/solve/improver.hpp"
#include "mfd/exact/solve/prover.hpp"
#include "mfd/exact/solve/turns.hpp"

namespace mfd {

inline constexpr const char* too_large_for_search =
    "the graph is too large for the search, so only the heuristic went on";

/// What all the parts of one graph share.
struct SolveContext {
  /// What held the work back, if it was not the time.
  std::string obstacle = {};
  /// Few paths matter, and a proof hardly does.
  bool favours_improver = false;
  /// The problem is a condensation, whose bound tells the search for walks how many to look for.
  bool serves_walks = false;
};

/// The work on one part without cycles: it proves and improves by turns.
class PartSolver {
 public:
  /// The bounds must hold paths. `depth` counts the problems that this one was derived from.
  PartSolver(const Problem& problem, Bounds& bounds, SolveContext& context, int depth)
      : problem_(problem), bounds_(bounds), context_(context), depth_(depth) {}

  bool is_done() const { return bounds_.closed(); }
  void advance(Ticks slice, Budget& budget);

 private:
  struct DerivedProblem;

  void guess(Budget& budget);
  void derive_problems(Budget& budget);
  void raise_bound(Ticks slice, Budget& budget);
  Ticks provers_share(Ticks slice) const;
  Ticks improvers_share(Ticks slice) const;
  void search(Ticks slice, Budget& budget);

  const Problem& problem_;
  Bounds& bounds_;
  SolveContext& context_;
  int depth_;
  std::optional<Prover> prover_;
  std::optional<Improver> improver_;

  /// If set, all the work goes on in this smaller problem with the same minimum.
  std::shared_ptr<DerivedProblem> joined_;
  /// If set, an easier problem whose minimum is a lower bound.
  std::shared_ptr<DerivedProblem> relaxed_;
  Ticks ticks_given_ = 0;
};

/// A solver for each open part. Every part must have paths.
Turns<PartSolver> open_parts(SplitProblem& split, SolveContext& context, int depth = 0);

/// Gives the open parts turns, for an amount of work that follows from the parts' size.
void narrow_gaps(SplitProblem& split, Budget& budget);

}  // namespace mfd
