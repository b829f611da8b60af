#pragma once

#include <memory>
#include <optional>

#include "mfd/search/search.hpp"
#include "mfd/solve/answer.hpp"

namespace mfd {

/// Closes the gap of one part by search, a slice of work at a time.
class SearchEngine {
 public:
  /// The bounds must hold paths already. They and the problem must outlive the engine.
  SearchEngine(const Problem& problem, Bounds& bounds) : problem_(problem), bounds_(bounds) {}

  /// False if the problem is beyond the search.
  bool advance(Ticks ticks, Budget& budget);

 private:
  const Problem& problem_;
  Bounds& bounds_;
  std::optional<SearchModel> model_;
  FailureCounts failures_;
  std::optional<Search> proof_;
  std::size_t proof_k_ = 0;
};

}  // namespace mfd
