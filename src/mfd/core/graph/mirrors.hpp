#pragma once

// Where links join the two strands of an assembly, the graph has each segment and each link once
// for each strand. The two copies are each other's mirror image, and share one measurement. A walk
// and its mirror image are the same genome.

#include <algorithm>
#include <vector>

#include "mfd/core/graph/types.hpp"

namespace mfd {

/// Each edge's, or each node's, copy on the other strand. Where there is only one strand, and at
/// the turn of a hairpin, it is its own. So most code need not ask how many strands there are.
class Mirrors {
 public:
  using Ids = std::vector<std::uint32_t>;

  Mirrors() = default;
  explicit Mirrors(Ids images) : images_(std::move(images)) {}

  bool empty() const { return images_.empty(); }
  std::uint32_t operator[](std::uint32_t id) const { return empty() ? id : images_[id]; }
  /// The one of the two that stands for both.
  std::uint32_t first(std::uint32_t id) const { return std::min(id, (*this)[id]); }
  /// A route, or a list of nodes with gaps, as the other strand has it. Empty if there is none.
  Ids image(const Ids& ids) const;

  /// Gives both copies the sum of their amounts.
  template <typename Amount>
  void add_up(std::vector<Amount>& amounts) const {
    for (EdgeId id = 0; id < std::min(images_.size(), amounts.size()); ++id) {
      if (id < images_[id]) amounts[images_[id]] = amounts[id] += amounts[images_[id]];
    }
  }

 private:
  Ids images_;
};

struct InputGraph;

/// From the nodes' tags. Throws InvalidGraph unless all nodes pair up, or none.
Mirrors mirror_nodes(const InputGraph& graph);
/// For all entries of `graph.edges`. A start is the image of an end. Throws InvalidGraph.
Mirrors mirror_edges(const InputGraph& graph, const Mirrors& nodes);

}  // namespace mfd
