#pragma once

#include "mfd/core/graph/components.hpp"
#include "mfd/core/graph/walks.hpp"

namespace mfd {

/// A problem with each strongly connected component contracted to a node. A walk never returns to
/// a component, so without its edges inside components it is a path here, and a decomposition stays
/// one. Hence the minimum of this acyclic problem, and each of its bounds, is a lower bound.
class Condensation {
 public:
  /// Edges that no walk can use are left out. The problem must be feasible.
  explicit Condensation(const Problem& problem);

  const Problem& problem() const { return problem_; }
  EdgeId original_edge(EdgeId id) const { return original_edge_[id]; }
  /// The component of an original node; `none` if no walk can pass it.
  NodeId node_of(NodeId node) const { return components_.of(node); }

  Decomposition project(const CountedWalks& walks) const;

 private:
  Components components_;
  Problem problem_;
  std::vector<EdgeId> original_edge_;
  std::vector<EdgeId> own_edge_;
};

}  // namespace mfd
