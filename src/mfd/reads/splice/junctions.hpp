#pragma once

#include "mfd/reads/splice/omissions.hpp"
#include "mfd/reads/splice/pileup.hpp"

namespace mfd {

/// Sets Junction::is_clear_in_a_sample.
void mark_junctions_of_samples(Bundle& bundle);

/// Moves the reads of a weak junction to a much stronger one close by, and cuts reads at junctions
/// that are likely artefacts. Here and below, a junction of the guide stays as it is.
void correct_junctions(Bundle& bundle, bool has_long_reads, Omissions& omissions);

/// The introns whose reads are lost in the noise of the depth at one of their sites, on each strand
/// that has them. At a great depth such strays would cut an exon at nearly every base, and no
/// transcript has them.
std::vector<Span> find_drowned_introns(const std::vector<Pileup>& strands);

/// Cuts the reads at these introns.
void drop_junctions(Bundle& bundle, const std::vector<Span>& introns);

}  // namespace mfd
