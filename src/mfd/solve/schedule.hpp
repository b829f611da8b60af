#pragma once

#include "mfd/solve/options.hpp"
#include "mfd/solve/pieces.hpp"

namespace mfd {

// The open parts take turns in slices of counted work, so that one hard part starves no other.
// Every part must have paths.

/// Searches until every part is closed or time is up. Engine::automatic also lets CBC try.
/// Returns why it stopped, if not for either reason.
std::string close_gaps(Pieces& pieces, const SolveOptions& options, Budget& budget);

/// Spends a fixed amount of work, in proportion to the parts' size, on finding fewer paths.
void narrow_gaps(Pieces& pieces, Budget& budget);

}  // namespace mfd
