#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/exact/solve/options.hpp"

namespace mfd {

/// Counts k upward on CBC from the lower bound, until the bounds meet or CBC gives no verdict.
/// A refutation counts once the search confirms it.
/// The bounds must hold paths already.
/// `fixed` are independent safe paths to fix; without them it chooses its own.
/// Returns what went wrong, if it was more than a limit being reached.
std::string count_up_with_cbc(const Problem& problem, const SolveOptions& options, Bounds& bounds,
                              Budget& budget, std::optional<std::vector<Subpath>> fixed = {});

}  // namespace mfd
