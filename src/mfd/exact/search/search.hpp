#pragma once

#include <vector>

#include "mfd/exact/search/branch.hpp"

namespace mfd {

/// One dive of the search costs about so many times more than on a small graph.
inline Ticks dive_factor(const FlowGraph& graph, std::size_t k) {
  return 1 + k * graph.edge_count() / 2000;
}

/// Decides whether a decomposition into exactly k paths exists, a slice of work at a time.
///
/// A long search is split into branches, which idle threads pick up. What is split off, how long
/// each branch runs and how results are joined depend on counted work alone, so the outcome is the
/// same with any number of threads.
class Search {
 public:
  /// The model, the counts and the exclusion must outlive the search.
  Search(const SearchModel& model, std::size_t k, FailureCounts& failures,
         const Exclusion* exclusion = nullptr)
      : model_(model),
        k_(k),
        cases_{{model.anchors, k}},
        failures_(failures),
        exclusion_(exclusion),
        branches_(1) {}

  /// Starts again, on cases for the same k.
  void restart(Cases cases) {
    cases_ = std::move(cases);
    branches_.assign(1, {});
  }

  Outcome advance(Ticks ticks, Budget& budget);

  /// The paths, once advance() has found them.
  Decomposition take_paths() { return std::move(found_); }

 private:
  Ticks ticks_per_branch() const;
  void split_branches(std::size_t wanted);
  Outcome run_round(Ticks ticks_each, Budget& budget);

  const SearchModel& model_;
  std::size_t k_;
  Cases cases_;
  FailureCounts& failures_;
  const Exclusion* exclusion_;
  std::vector<Branch> branches_;
  Decomposition found_;
};

}  // namespace mfd
