#pragma once

#include "mfd/exact/solve/rounds.hpp"

namespace mfd {

/// Looks for fewer paths, a slice of work at a time. The longer that goes on, the more searches run
/// side by side, which idle threads pick up. Their number follows from counted work alone, so the
/// outcome is the same with any number of threads.
class Improver {
 public:
  /// The bounds must hold paths already. They and the problem must outlive the improver.
  Improver(const Problem& problem, Bounds& bounds) : problem_(problem), bounds_(bounds) {}

  void advance(Ticks ticks, Budget& budget);

  /// Whether most of its work so far has come after its last improvement.
  bool is_stalled() const { return ticks_spent_ > 4 * ticks_at_last_gain_ + 2'000'000; }

 private:
  const Problem& problem_;
  Bounds& bounds_;
  Random random_;
  std::vector<Rounds> searches_;
  Ticks ticks_spent_ = 0;
  Ticks ticks_at_last_gain_ = 0;
};

}  // namespace mfd
