#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Drops each path, lightest first, for which the intervals let the others stand in.
/// Greedy-width starts from one flow within them, and spends many paths on matching that exactly.
void thin_out(const Problem& problem, Decomposition& paths, Budget& budget);

}  // namespace mfd
