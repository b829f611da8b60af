#pragma once

#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

/// The last step before any answer is given out, be it a decomposition or a fit: verifies its paths
/// against the graph as given. A fault here is one of this library or of CBC, so the answer then
/// loses what it cannot back, and the fault is returned. A decomposition is also sorted, and loses
/// the claims that may rest on the most that an unlimited edge can carry.
std::optional<std::string> verify_answer(const Instance& instance, Answer& answer);

}  // namespace mfd
