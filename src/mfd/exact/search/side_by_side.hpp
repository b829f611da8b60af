#pragma once

#include <functional>

#include "mfd/core/base/budget.hpp"

namespace mfd {

/// Runs so many tasks, on this thread and on idle ones. Each has a budget of its own, and what they
/// spend is added to this one.
void run_side_by_side(std::size_t count, Budget& budget,
                      const std::function<void(std::size_t, Budget&)>& task);

}  // namespace mfd
