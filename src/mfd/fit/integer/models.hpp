#pragma once

// The models whose error is an integer, and can be proved least. The search (search/local_search)
// and the proof (fit_prover) take turns until that is done, or time is up.

#include "mfd/core/model/fit_model.hpp"

namespace mfd {

extern const FitModel absolute_model;
extern const FitModel path_error_model;
extern const FitModel discordant_model;
extern const FitModel cover_model;
extern const FitModel discordant_nodes_model;

}  // namespace mfd
