#pragma once

#include "mfd/reads/splice/library_survey.hpp"

namespace mfd {

/// Turns the orientation of each fragment into the strand that it implies in its sample's library,
/// and lets it vote at its junctions. Call it once, before the junctions are corrected.
void orient_fragments(Bundle& bundle, const std::vector<Protocol>& samples);

/// The bundle's fragments by the Strand of their transcripts. A spliced one goes with the guide, or
/// else with most reads of its junctions. In an unstranded library one without a tag goes with the
/// spliced ones around it, and stays unknown if there are none.
std::array<std::vector<Fragment>, 3> sort_by_strand(const Bundle& bundle);

}  // namespace mfd
