#pragma once

#include <optional>

#include "mfd/search/search.hpp"
#include "mfd/solve/answer.hpp"

namespace mfd {

/// Counts k upward by search from the lower bound, a slice of work at a time.
class Prover {
 public:
  /// The bounds must hold paths already. They and the problem must outlive the prover.
  Prover(const Problem& problem, Bounds& bounds) : problem_(problem), bounds_(bounds) {}

  /// False if the problem is beyond the search.
  bool advance(Ticks ticks, Budget& budget);

 private:
  const Problem& problem_;
  Bounds& bounds_;
  std::optional<SearchModel> model_;
  FailureCounts failures_;
  std::optional<Search> search_;
  std::size_t k_ = 0;
};

}  // namespace mfd
