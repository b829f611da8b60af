#pragma once

// The tuned constants of the exact branch and cut. They decide how soon it ends, and never what it
// proves. They are round values, and were not fitted to a set.

#include <cstddef>

namespace mfd::tuning {

// Cuts

/// Rounds of cuts at the root.
inline constexpr int most_cut_rounds = 30;
/// Rows of the tableau that one round takes Gomory cuts from.
inline constexpr std::size_t most_cuts_a_round = 60;
/// The distance by which a cut must exclude the relaxation's point.
inline constexpr double least_cut_depth = 1e-3;

// Branching

/// Columns on which one node tries strong branching.
inline constexpr int most_trials_a_node = 8;
/// Such trials, after which a column's pseudocost is trusted.
inline constexpr int trials_until_trusted = 2;

}  // namespace mfd::tuning
