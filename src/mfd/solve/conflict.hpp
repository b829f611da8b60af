#pragma once

#include "mfd/graph/feasible_flow.hpp"
#include "mfd/solve/answer.hpp"
#include "mfd/solve/instance.hpp"

namespace mfd {

/// Gives the answer the conflict, in the user's terms, as its reason.
void mark_infeasible(const Instance& instance, const Conflict& conflict, Answer& answer);

}  // namespace mfd
