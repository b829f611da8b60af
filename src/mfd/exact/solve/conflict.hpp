#pragma once

#include "mfd/core/graph/feasible_flow.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

/// Gives the answer the conflict, in the user's terms, as its reason.
void mark_infeasible(const Instance& instance, const Conflict& conflict, Answer& answer);

}  // namespace mfd
