#pragma once

#include <memory>

#include "mfd/core/model/answer.hpp"
#include "mfd/exact/heuristic/annealing.hpp"
#include "mfd/exact/solve/neighbourhood.hpp"
#include "mfd/exact/solve/reweighing.hpp"
#include "mfd/exact/solve/sweep.hpp"

namespace mfd {

/// One thread's search for fewer paths. Each round takes a decomposition, from annealing, from a
/// sweep, from reweighing or the best so far, and polishes it until that stops paying.
class Rounds {
 public:
  /// The problem must outlive this.
  Rounds(const Problem& problem, Random random)
      : problem_(problem), random_(random), neighbourhood_(problem) {}

  /// The bounds must hold paths already.
  void advance(Ticks ticks, Bounds& bounds, Budget& budget);

 private:
  void start_round(const Bounds& bounds);
  void start_phase();
  std::vector<Flow> guess_weights(const Bounds& bounds);
  void anneal(const Bounds& bounds, Budget& budget);
  void sweep(const Bounds& bounds, Budget& budget);
  void reweigh(Ticks ticks, const Bounds& bounds, Budget& budget);
  void polish(const Bounds& bounds, Budget& budget);

  const Problem& problem_;
  Random random_;
  Neighbourhood neighbourhood_;
  std::optional<Annealing> annealing_;
  std::optional<Sweep> sweep_;
  std::unique_ptr<Reweighing> reweighing_;
  bool is_reweighing_ = false;
  std::optional<Decomposition> candidate_;
  std::size_t rounds_ = 0;
  Ticks ticks_given_ = 0;
  /// Steps in this phase, and when the last of them that gained anything was taken.
  std::size_t steps_ = 0;
  std::size_t last_gain_ = 0;
  /// The least disorder of this annealing so far, and the paths that fitted then.
  std::size_t least_disorder_ = 0;
  Decomposition fitting_;
};

}  // namespace mfd
