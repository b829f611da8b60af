#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/walks.hpp"

namespace mfd {

/// The walks with their edges in order, chosen so that subpaths lie in one piece where that comes
/// easily. The problem is unreduced. Throws Abandoned if the walks are too long to hold, or to
/// write in the time that is left.
Decomposition put_in_order(const Problem& problem, const CountedWalks& walks, const Budget& budget);

}  // namespace mfd
