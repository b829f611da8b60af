#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

inline constexpr const char* beyond_certificates =
    "its minimum rests on what a certificate cannot express, such as the flows inside a cycle";
inline constexpr const char* no_time_to_certify = "time ran out; raise --time-limit";

/// How a certificate merges the nodes of a problem; see check/parts.hpp.
struct Levels {
  struct OpenPart {
    std::size_t level_count;
    std::size_t paths;
  };

  std::vector<NodeId> of_node;
  /// The parts whose width is less than their number of paths.
  std::vector<OpenPart> parts;
};

/// Merges each cycle, and what the Y-to-V reduction merges. Where a part has no more paths than an
/// antichain has edges, the nodes before that go to the bottom, and those after it to the top.
Levels choose_levels(const Problem& problem, const Decomposition& paths, Budget& budget);

}  // namespace mfd
