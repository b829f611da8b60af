#pragma once

#include "mfd/reads/splice/library_survey.hpp"

namespace mfd {

/// The bundle's fragments by the Strand of their transcripts. A spliced one goes with the guide, or
/// else with most reads of its junctions. In an unstranded library one without a tag goes with the
/// spliced ones around it, and stays unknown if there are none.
std::array<std::vector<Fragment>, 3> sort_by_strand(const Bundle& bundle,
                                                    Strandedness strandedness);

}  // namespace mfd
