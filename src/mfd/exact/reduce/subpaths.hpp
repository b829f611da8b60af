#pragma once

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Drops the subpaths that every decomposition meets anyway: duplicates, those that lie inside
/// another, and those that all routes through some needed edge contain. With cycles, only
/// duplicates and those that come down to one needed edge.
void drop_implied_subpaths(Problem& problem);

}  // namespace mfd
