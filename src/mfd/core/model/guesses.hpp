#pragma once

// Two passes through one stretch, x R y and x' R y', might as well be x R y' and x' R y. They may
// be of one path, as at a repeat, or of two, as with strains. Unless reads or depths tell which it
// is, the junction after R is a guess. What lies between guesses is the same either way.

#include "mfd/core/model/record.hpp"

namespace mfd {

/// For each of the record's paths, the places in its list of nodes after which it guesses. The last
/// place stands for the junction that closes a circle.
std::vector<std::vector<std::size_t>> find_guesses(const Record& record);

}  // namespace mfd
