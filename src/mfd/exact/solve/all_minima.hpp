#pragma once

// What all minimum decompositions of a graph have in common.
//
//   1. Minimum      one of them, with its proof                          solve/solve
//   2. Reduction    Y-to-V, and parts that share only the two ends
//   3. Turns        the open parts, in growing slices of work            solve/part_minima
//
// Y-to-V matches paths one to one, and the minima of the whole are all combinations of the parts'
// minima. So neither loses any, and a run of nodes lies in all minima exactly when it does so in
// some part. The solver's other reductions keep just some minimum, and are not used.

#include "mfd/core/base/budget.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/instance.hpp"
#include "mfd/core/model/minimum_facts.hpp"
#include "mfd/exact/solve/tuning.hpp"

namespace mfd {

/// Solves the graph if need be, and adds to the facts until they are decided or time is up. There
/// are none if it is infeasible. Throws Unsupported for cycles, gaps and given weights.
void find_minimum_facts(const Instance& instance, Answer& answer,
                        std::optional<MinimumFacts>& facts, Budget& budget,
                        Ticks first_slice = tuning::minima_slices.first);

}  // namespace mfd
