#pragma once

#include "mfd/core/model/instance.hpp"

namespace mfd {

/// The edges by which a path starts, or ends, well short of the longest one: the dead ends that
/// read errors and missing k-mers leave. Each has the share of the longest path that it misses.
std::vector<std::pair<EdgeId, double>> find_inner_ends(const Instance& instance);

/// A circle with both strands is cut twice, once on each. A walk from one cut to the other turns
/// back at an inverted repeat, and is no circle. These are the starts and ends at the second cut. A
/// search that shuns them misses no circle, but only its mirror image.
std::vector<EdgeId> ends_at_second_cut(const Instance& instance);

}  // namespace mfd
