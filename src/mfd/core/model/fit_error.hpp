#pragma once

#include <optional>
#include <string>

#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

/// The error of walks, in integers unless it is a likelihood's. Throws InvalidGraph if they break a
/// rule of the model. It relies on no search. `slacks` has one for each walk of path-error.
FlowSum fit_error(const Instance& instance, const FitTerms& terms, const CountedWalks& walks,
                  const std::vector<Flow>& slacks);

/// A likelihood's error. It is at least 1, so that it never meets the bound of 0: nothing in
/// floating point is optimal.
FlowSum in_thousandths(double nats);

/// Names the first thing that is wrong with the answer's fit: a path, a subpath, or its error,
/// if this revision of the model gave that.
std::optional<std::string> find_fit_fault(const Instance& instance, const Answer& answer);

/// Puts the answer's paths on these terms, with no bound. Throws InvalidGraph as fit_error() does.
void score_anew(const Instance& instance, FitTerms terms, Answer& answer);

/// Throws InvalidGraph for a fault of a fit that was read. Without a seal nothing vouches for the
/// error that an earlier revision gave, so then the paths are scored anew.
void check_stored_fit(const Instance& instance, Answer& answer, bool is_sealed);

}  // namespace mfd
