#pragma once

// Depth drifts along a genome, for all strains together, and fades toward its ends. Paths would be
// spent on that, so it is measured against a rough fit, and taken out of the weights.

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/fit_terms.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

/// The bases that each edge adds. Neighbours in a de Bruijn graph share k - 1, and no node is
/// shorter than k; so the shortest tells, unless the tags show less.
std::vector<double> own_lengths(const InputGraph& graph);

/// Whether the nodes have enough bases together to show a drift.
bool may_drift(const InputGraph& graph);

/// Depth fades over the last `fading` bases. Empty if no walk is long enough to show any.
std::vector<Drift> estimate_drift(const Instance& instance, const CountedWalks& walks,
                                  double read_length, double fading, Budget& budget);

}  // namespace mfd
