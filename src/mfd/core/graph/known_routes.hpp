#pragma once

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/core/graph/walks.hpp"

namespace mfd {

/// Finds the routes of a graph's known paths.
class KnownRoutes {
 public:
  /// The graph must outlive it.
  explicit KnownRoutes(const InputGraph& graph);

  /// Of parallel edges it takes the first. Throws InvalidGraph unless the nodes are a whole path.
  Route of(const KnownPath& path) const;

 private:
  const InputGraph& graph_;
  EdgeFinder edges_;
  ExtraFinder extras_;
  Flags has_way_in_;
  Flags has_way_out_;
};

/// Each of the known paths once, with the weight 1.
CountedWalks known_walks(const InputGraph& graph);

}  // namespace mfd
