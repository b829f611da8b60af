#pragma once

#include <list>

#include "mfd/solve/walk_part.hpp"

namespace mfd {

/// A feasible problem that may have cycles, reduced and split into parts that take turns.
class WalkSolver {
 public:
  /// `walks` decompose the problem, which must outlive this and be sorted_by_components().
  /// For `improves`, see WalkPart.
  WalkSolver(const Problem& problem, const CountedWalks& walks, bool improves, Budget& budget);

  /// What the other parts cannot use of a bound on the whole falls to each one.
  void share_bound(const Bounds& whole);

  /// Until every part is closed or time is up. Starts no new round after `most_ticks`.
  void take_turns(Ticks most_ticks, Budget& budget);

  /// See WalkPart.
  void shorten(Budget& budget);

  bool closed() const;
  bool is_too_large() const;
  std::size_t walk_count() const;
  /// Adds the parts' bounds up.
  void report_bound(Bounds& whole) const;
  /// In the original graph.
  CountedWalks walks() const;

 private:
  Reduction reduction_;
  Partition partition_;
  std::list<WalkPart> parts_;
};

}  // namespace mfd
