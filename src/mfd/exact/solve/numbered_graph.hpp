#pragma once

#include "mfd/core/model/record.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"

namespace mfd {

/// A graph, or its Y-to-V reduction, as Catfish reads it: nodes numbered from 0, the one source, to
/// the one sink, with integer flows and neither empty nor parallel edges. The minimum stays the
/// same.
class NumberedGraph {
 public:
  /// The instance must outlive it. Throws Unsupported.
  NumberedGraph(const Instance& instance, bool reduced);

  /// Each node's name is its number.
  const InputGraph& graph() const { return graph_; }

  /// The instance's paths for those of graph().
  Decomposition restore(Decomposition paths) const;

 private:
  std::optional<Reduction> reduction_;
  std::vector<std::string> names_;
  InputGraph graph_;
  /// The edge that each stands for; `none` for the second half of one that was split.
  std::vector<EdgeId> origins_;
};

}  // namespace mfd
