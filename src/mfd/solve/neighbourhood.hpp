#pragma once

#include "mfd/graph/budget.hpp"
#include "mfd/graph/flow_graph.hpp"
#include "mfd/graph/random.hpp"

namespace mfd {

/// Takes some paths out of a decomposition, and solves what they carried as a problem of its own.
/// The number taken grows while those problems are solved in time, and shrinks when they are not.
class Neighbourhood {
 public:
  explicit Neighbourhood(const Problem& problem) : problem_(problem) {}

  /// One move. The paths stay a decomposition, and their number never grows.
  void resolve_some(Decomposition& paths, Random& random, Budget& budget);

 private:
  void move_chosen_to_back(Decomposition& paths, Random& random) const;
  /// What other paths have to carry and contain, beside these.
  Problem left_by(const Decomposition& kept, Budget& budget) const;

  const Problem& problem_;
  float size_ = 8;
};

}  // namespace mfd
