#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/fit/search/mixture.hpp"

namespace mfd {

/// Walks that are made without regard to the weights, for the search to start from.
class RouteMaker {
 public:
  explicit RouteMaker(const FitProblem& problem);

  /// A short walk that contains the constraint. Nothing if no walk does.
  std::optional<Uses> through(Subpath constraint, Budget& budget);

  /// The fewest walks that pass each flagged chain, or without `tour` each that is on no cycle and
  /// the components of the others. The earlier ones get the heavier chains.
  std::vector<Uses> cover(const Flags& wanted, bool tour, Budget& budget);

 private:
  /// Adds a shortest way between the nodes. False if there is none.
  bool connect(NodeId from, NodeId to, CountedWalk& walk, Budget& budget);
  void add_tours(const Flags& wanted, std::vector<Uses>& walks, Budget& budget) const;

  const FitProblem& problem_;
  std::vector<EdgeId> from_source_;
  std::vector<EdgeId> to_sink_;
  std::vector<EdgeId> reached_by_;
};

bool has_walks_for_constraints(const FitProblem& problem, Budget& budget);

/// The most flagged chains of which no walk passes two. So many walks it takes to pass them all.
std::vector<EdgeId> independent_chains(const FitProblem& problem, const Flags& wanted,
                                       Budget& budget);

}  // namespace mfd
