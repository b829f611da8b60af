#pragma once

// How many bases linked segments share, as far as their sequences show it.

#include "mfd/text/import/assembly.hpp"

namespace mfd {

/// Whether the two sequences agree in so many bases at the link, or one is unknown.
bool overlaps_by(const Assembly& assembly, const Assembly::Link& link, std::uint32_t overlap);

/// For a de Bruijn graph whose file does not state k: gives all links the overlap that most of them
/// bear out. Of several, that is the nearest to `hint`, or without one the longest.
void find_de_bruijn_overlaps(Assembly& assembly, std::optional<std::uint32_t> hint);

/// For a file that states them: fills in those that it leaves open, and corrects those that the
/// sequences refute, where most links agree on one.
void check_stated_overlaps(Assembly& assembly);

}  // namespace mfd
