#pragma once

// The tuned constants of the exact searches. They decide how soon a search ends, and never what it
// finds. Those for paths were chosen on the hardest graphs of the sets in mfd-benchmarks(7), and
// those for walks on its cyclic set.

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/types.hpp"

namespace mfd::tuning {

// Paths

/// Rounds of rules that only move bounds, before the search branches.
inline constexpr int most_idle_rounds = 3;
/// Subtrees that one search is split into, for threads to share.
inline constexpr std::size_t most_branches = 32;
/// Paths. With more, they are not named by the edges of a cut.
inline constexpr std::size_t most_paths_to_name = 16;
/// Open weights. With more, the equations are not solved, for paths or for walks.
inline constexpr std::size_t most_unknowns = 256;

// Walks

/// Passes that the rule of the common factor tries for one walk.
inline constexpr Flow most_passes_tried = 16;
/// The rules on whole walks wait so many times as long after a run that told nothing.
inline constexpr Ticks price_of_idle_rules = 4;
/// Failures before a restart. Short runs take turns with one that grows.
inline constexpr std::uint64_t short_run = 30;
/// Restarts, on average, for which the last choices are remembered.
inline constexpr std::size_t runs_until_forgetting = 8;

}  // namespace mfd::tuning
