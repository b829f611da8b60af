#pragma once

#include <optional>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/base/random.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Adds greedy paths for what these leave. They must fit under the high ends. Where intervals or
/// subpaths leave no way to go on, the last of them are dropped.
std::optional<Decomposition> complete(const Problem& problem, Decomposition kept, Budget& budget);

std::vector<std::uint32_t> paths_on_edges(const Decomposition& paths, EdgeId edge_count);

/// A path that has edges to itself is probably right. Those come first, but for some chance.
void sort_by_trust(Decomposition& paths, EdgeId edge_count, Random& random);

/// Takes some paths out of a decomposition, and solves what they carried as a problem of its own.
/// The number taken grows while those problems are solved in time, and shrinks when they are not.
class Neighbourhood {
 public:
  explicit Neighbourhood(const Problem& problem) : problem_(problem) {}

  /// One move. The paths stay a decomposition, and their number never grows.
  void resolve_some(Decomposition& paths, Random& random, Budget& budget);

 private:
  const Problem& problem_;
  float size_ = 8;
};

}  // namespace mfd
