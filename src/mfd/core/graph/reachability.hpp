#pragma once

#include <optional>

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// Whether the user's edges lead from one node to another. Each question is a search, so after
/// about a second of them in all it answers no more.
class Reachability {
 public:
  explicit Reachability(const InputGraph& input);

  /// Whether a way leads there through some other node.
  std::optional<bool> has_detour(NodeId from, NodeId to);

 private:
  Digraph graph_;
  /// The last question that got to each node.
  std::vector<std::uint32_t> seen_in_;
  std::uint32_t question_ = 0;
  std::int64_t steps_left_ = 100'000'000;
};

}  // namespace mfd
