#pragma once

#include <vector>

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// A part of a problem, with the id that each of its edges has in the whole.
struct Part {
  Problem problem;
  std::vector<EdgeId> whole_edge;

  /// Appends paths of the part as paths of the whole.
  void lift(Decomposition paths, Decomposition& whole) const;
};

/// Parts that share only the source and the sink share no path, so their minima add up.
struct Partition {
  /// The source-to-sink edges that no subpath names: one path each, unless the low end is 0.
  Decomposition direct;
  std::vector<Part> parts;

  /// For each edge of the whole, its part and its id there. Both are `none` for a direct edge.
  struct Places {
    std::vector<std::uint32_t> part;
    std::vector<EdgeId> local_edge;
  };
  Places places(EdgeId edge_count) const;

  /// Gives each part its share of the paths of the whole. Paths on direct edges are left out.
  std::vector<Decomposition> distribute(const Decomposition& paths, EdgeId edge_count) const;
};

/// Without `separate`, all but the direct edges stay in one part. There may be cycles.
Partition split_into_parts(const Problem& problem, bool separate = true);

}  // namespace mfd
