#pragma once

#include <bit>
#include <optional>
#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// The flows on these edges, which must be exact.
std::vector<Flow> flows_of(const FlowGraph& graph, std::span<const EdgeId> edges);

/// A lower bound on the paths that carry the flows `from` over to the flows `to`, of equal total.
///
/// See the flows as nodes and each path as a link between its two. Each connected group balances,
/// and has at most one more node than links. So a + b flows that split into at most g balanced
/// groups need a + b - g paths. Up to `most_exact` unmatched flows g is exact; past that it is
/// estimated from above. Returns `known` where that is more, which saves work.
std::size_t paths_between(std::vector<Flow> from, std::vector<Flow> to, std::size_t most_exact,
                          std::size_t known, Budget& budget);

/// A bit for each of some values.
using Subset = std::uint64_t;
inline constexpr std::size_t most_in_subset = 64;
inline std::size_t size_of(Subset subset) {
  return static_cast<std::size_t>(std::popcount(subset));
}

using Grouping = std::vector<Subset>;

/// All ways to split the values into `least` or more groups of sum 0. They must sum to 0, and none
/// may be 0. Nothing if that takes more than about `ticks`.
std::optional<std::vector<Grouping>> list_groupings(const std::vector<Flow>& values,
                                                    std::size_t least, Ticks ticks, Budget& budget);

/// Past this many flows without an equal, groups are too costly to look for.
inline constexpr std::size_t most_unmatched = 34;

}  // namespace mfd
