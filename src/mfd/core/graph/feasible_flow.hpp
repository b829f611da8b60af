#pragma once

#include <variant>
#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Proof that no decomposition exists: the `demanding` edges and subpaths must carry more flow
/// into a set of nodes (or out of it) than the `limiting` edges can take away (or bring).
struct Conflict {
  std::vector<EdgeId> demanding;
  std::vector<EdgeId> limiting;
  bool involves_subpaths = false;
  /// A conflict of another kind: this cycle must carry flow, and no walk can bring it.
  Route stranded_cycle = {};
};

/// A conserved integer flow within every interval, or the cut that rules one out (Hoffman).
/// The graph may have cycles.
std::variant<std::vector<Flow>, Conflict> find_feasible_flow(const FlowGraph& graph,
                                                             Budget& budget);

}  // namespace mfd
