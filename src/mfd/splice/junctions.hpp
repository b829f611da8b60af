#pragma once

#include "mfd/splice/bundle.hpp"

namespace mfd {

/// Moves the reads of a weak junction to a much stronger one close by, and cuts reads at junctions
/// that are likely artefacts.
void correct_junctions(Bundle& bundle, bool has_long_reads);

}  // namespace mfd
