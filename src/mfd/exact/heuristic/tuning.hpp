#pragma once

// The tuned constants of the heuristics. They decide how few paths are found, and how soon; no
// proof rests on them. The annealing's were fitted by an evolution strategy on simulated graphs of
// heavily overlapping paths, together with its two presets in annealing_settings.cpp. The limits
// on work are round values that come to about a second.

#include "mfd/core/base/budget.hpp"

namespace mfd::tuning {

// Annealing. Costs are in the units of AnnealingSettings.

/// Cost. How far a path's price moves in one sweep.
inline constexpr float price_step = 0.027F;
/// What an edge's urgency gains in a sweep that leaves its sum wrong.
inline constexpr float urgency_gain = 0.045F;
/// The share of its urgency that an edge loses in each sweep.
inline constexpr float urgency_decay = 0.039F;
/// Cost. A new path's bonus for each factor of e by which it is heavier than the mean.
inline constexpr float heavy_birth_bonus = 1.1F;
/// The chance that a path's new weight is taken from one of its own edges.
inline constexpr float own_lack_chance = 0.2F;
/// New paths that are tried in each sweep.
inline constexpr int births_per_sweep = 10;

/// With intervals: the share by which a path may miss an edge and still count as filling it; that
/// by which one move may change its weight; and the edges that have a say in that.
inline constexpr float weight_slop = 0.004F;
inline constexpr float weight_reach = 0.02F;
inline constexpr std::size_t most_weight_offers = 40;

// Limits on work

/// Ticks of greedy-width, after which any paths will do.
inline constexpr Ticks most_greedy_ticks = 400'000'000;
/// Ticks of trying to drop paths under intervals or subpaths.
inline constexpr Ticks most_thinning_ticks = 100'000'000;
/// Attempts at first walks that heed only the subpaths which were missed before.
inline constexpr int lazy_walk_rounds = 4;
/// Attempts at first walks, before the search has to decide whether there are any.
inline constexpr int most_walk_rounds = 8;

}  // namespace mfd::tuning
