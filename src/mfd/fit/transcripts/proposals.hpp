#pragma once

#include <functional>

#include "mfd/fit/transcripts/isoforms.hpp"

namespace mfd {

/// Gets the nodes of a transcript, and the member that would give it its level, or 0.
using Propose = std::function<void(const NodeList&, std::size_t)>;

/// Transcripts through the reads of the precursor's stretch that are explained worst.
void propose_for_reads(const ReadModel& model, const Isoforms& isoforms, std::size_t classes,
                       const Propose& propose);
/// Transcripts that leave a member at one place, or stop short of its end.
void propose_variants(const Gene& gene, const Isoforms& isoforms, std::size_t member,
                      const Propose& propose);
/// Calls `cross` with both results of each exchange of the two transcripts' right parts.
void for_each_crossover(const NodeList& first, const NodeList& second,
                        const std::function<void(const NodeList&, const NodeList&)>& cross);

}  // namespace mfd
