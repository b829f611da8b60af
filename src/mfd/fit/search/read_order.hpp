#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

/// As put_in_order(). Where a walk can take its cycles in several orders, the reads that span them
/// choose, the most frequent first.
Decomposition order_by_reads(const Instance& instance, const CountedWalks& walks,
                             const Budget& budget);

}  // namespace mfd
