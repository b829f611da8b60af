#pragma once

#include "mfd/fit/fit.hpp"
#include "mfd/fit/problem/fit_problem.hpp"

namespace mfd {

inline constexpr const char* subpath_on_no_walk =
    "a subpath lies on no path from a source to a sink; correct or remove it";

/// fit() for the models whose least error can be proved. Works until it is, or time is up.
void fit_in_integers(const Instance& instance, const FitOptions& options, Answer& answer,
                     Budget& budget);

/// The search alone, without a proof. Some walk must contain each subpath.
std::optional<CountedWalks> search_in_integers(const Instance& instance, const FitProblem& problem,
                                               const FitTerms& terms, double effort,
                                               Budget& budget);

}  // namespace mfd
