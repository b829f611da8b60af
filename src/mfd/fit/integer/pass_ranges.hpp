#pragma once

#include "mfd/fit/problem/fit_problem.hpp"

namespace mfd {

/// For each chain, how often one walk may pass it. A high end of max_flow sets no limit.
using PassRanges = std::vector<Range>;

/// What holds for every walk: it passes a chain that is on no cycle once at most.
PassRanges all_walks(const FitProblem& problem);

/// Narrows the ranges to what a walk within them can do. False if there is no such walk. If each
/// range is a single count, true means that the counts are a walk.
bool narrow_to_walks(const FitProblem& problem, PassRanges& passes);

}  // namespace mfd
