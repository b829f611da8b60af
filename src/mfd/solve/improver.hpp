#pragma once

#include <optional>

#include "mfd/heuristic/annealing.hpp"
#include "mfd/solve/answer.hpp"
#include "mfd/solve/neighbourhood.hpp"

namespace mfd {

/// Looks for fewer paths, a slice of work at a time. It works in rounds: take a decomposition, from
/// annealing or the best so far, and polish it until that stops paying.
class Improver {
 public:
  /// The bounds must hold paths already. They and the problem must outlive the improver.
  Improver(const Problem& problem, Bounds& bounds)
      : problem_(problem), bounds_(bounds), neighbourhood_(problem) {}

  void advance(Ticks ticks, Budget& budget);

  /// Whether most of its work so far has come after its last improvement.
  bool is_stalled() const { return ticks_spent_ > 4 * ticks_at_last_gain_ + 2'000'000; }

 private:
  void start_round();
  void anneal(Budget& budget);
  void polish(Budget& budget);
  void offer_candidate();

  const Problem& problem_;
  Bounds& bounds_;
  Random random_;
  Neighbourhood neighbourhood_;
  std::optional<Annealing> annealing_;
  Decomposition candidate_;
  std::size_t rounds_ = 0;
  /// Steps in this phase, and when the last of them that gained anything was taken.
  std::size_t steps_ = 0;
  std::size_t last_gain_ = 0;
  std::size_t least_disorder_ = 0;
  Ticks ticks_spent_ = 0;
  Ticks ticks_at_last_gain_ = 0;
};

}  // namespace mfd
