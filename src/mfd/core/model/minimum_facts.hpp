#pragma once

#include <optional>
#include <vector>

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// Paths count by their nodes here, so parallel edges are not told apart.
struct MinimumFacts {
  /// Each lies in some path of every minimum.
  std::vector<NodeList> safe_paths;
  /// They are all the maximal ones.
  bool is_complete = false;
  /// Until then: any other lies in one of these. Empty while nothing is known.
  std::vector<NodeList> candidates;
  std::optional<bool> is_unique;
  /// A minimum that differs from the answer's, as that was when it was found.
  std::optional<Decomposition> second;

  bool is_decided() const { return is_complete && is_unique; }
};

/// Whether the two have the same nodes in their paths, with the same weights.
bool reads_the_same(const InputGraph& graph, const Decomposition& one, const Decomposition& other);

}  // namespace mfd
