#pragma once

// The tuned constants of the lower bounds. Each limits work: past it a bound is weaker, never
// wrong. They were chosen on the hardest graphs of the sets in mfd-benchmarks(7).

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/types.hpp"

namespace mfd::tuning {

// Anchors and single nodes

/// Edges, or subpaths. All pairs are compared, so a larger problem is judged by a sample.
inline constexpr std::size_t most_anchor_items = 2000;
/// Flows. Up to so many at one node, their balanced groups are counted exactly.
inline constexpr std::size_t most_flows_at_a_node = 16;
/// A node is a funnel if one side has so many times the other's edges.
inline constexpr std::size_t least_funnel_ratio = 5;
/// Amounts times given weights, in the table of fewest coins.
inline constexpr Flow most_coin_change_steps = 20'000'000;

// Balanced groups

/// Subsets that are listed before the listing is given up.
inline constexpr std::size_t most_balanced_subsets = 1'000'000;
/// Steps of the search for the most groups.
inline constexpr std::int64_t most_splitting_steps = 10'000'000;
/// Ticks that one listed grouping is charged.
inline constexpr Ticks ticks_per_grouping = 400;
/// Paths. With more through a node, its groupings are not listed.
inline constexpr std::size_t most_paths_through_a_node = 14;

// Pairs of cuts

/// Cuts. The pairs are taken from so many of the widest.
inline constexpr std::size_t most_cuts = 48;
/// Paths above a pair's bound. With more, its groupings are too many to help.
inline constexpr std::size_t most_slack = 1;
/// Pairs whose groupings one search combines.
inline constexpr std::size_t most_pairs = 3;
/// The product of their numbers of groupings.
inline constexpr std::size_t most_combinations = 100'000;
/// Ticks. A pair that cannot be listed in a slice this long is not tried again.
inline constexpr Ticks last_listing_attempt = 30'000'000;

}  // namespace mfd::tuning
