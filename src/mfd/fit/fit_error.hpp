#pragma once

#include <optional>
#include <string>

#include "mfd/graph/walks.hpp"
#include "mfd/solve/answer.hpp"
#include "mfd/solve/instance.hpp"

namespace mfd {

/// The error of walks, in integers unless it is a likelihood's. Throws InvalidGraph if they break a
/// rule of the model. It relies on no search.
FlowSum fit_error(const Instance& instance, const FitTerms& terms, const CountedWalks& walks,
                  const std::vector<Flow>& slacks);

/// The likelihood's error where there is no noise, and the paths add up to the weights.
FlowSum exact_fit_error(const FitTerms& terms, std::size_t paths);

/// Names the first thing that is wrong with the answer's fit: a path, a subpath, or its error.
std::optional<std::string> find_fit_fault(const Instance& instance, const Answer& answer);

/// The same for a fit that may have no paths. A fault is one of this library, so the answer is
/// dropped.
std::optional<std::string> certify_fit(const Instance& instance, Answer& answer);

}  // namespace mfd
