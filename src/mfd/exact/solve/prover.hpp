#pragma once

#include <optional>

#include "mfd/exact/search/search.hpp"
#include "mfd/exact/solve/search_setup.hpp"
#include "mfd/exact/solve/split_problem.hpp"

namespace mfd {

/// Counts k upward from the lower bound, by pairs of cuts and by search, a slice of work at a time.
class Prover {
 public:
  /// The bounds must hold paths already. They and the problem must outlive the prover.
  Prover(const Problem& problem, Bounds& bounds) : setup_(problem), bounds_(bounds) {}

  /// False if the problem is beyond the search.
  bool advance(Ticks ticks, Budget& budget);

 private:
  SearchSetup setup_;
  Bounds& bounds_;
  FailureCounts failures_;
  std::optional<Search> search_;
  std::size_t k_ = 0;
};

/// Gives the prover some turns, each of so many ticks for each edge. The first uses no pairs of
/// cuts.
void prove_briefly(const Problem& problem, Bounds& bounds, std::initializer_list<Ticks> turns,
                   Budget& budget);

/// Reduces a feasible problem, and works on each part for so many ticks an edge. `known` is a
/// decomposition, which a problem with intervals or subpaths needs. The result has paths.
Bounds solve_briefly(const Problem& problem, const Decomposition* known, Ticks ticks_per_edge,
                     Budget& budget);

}  // namespace mfd
