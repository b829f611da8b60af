#pragma once

#include <functional>

#include "mfd/reads/thread/read_tally.hpp"

namespace mfd {

/// Aligns the pairs of two files, or the reads and interleaved pairs of one, on the threads of the
/// caller's arena. `progress` gets the number of reads so far. Throws FileError.
ReadTally align_files(const SegmentGraph& graph, const std::string& reads, const std::string& mates,
                      const std::function<void(std::uint64_t)>& progress);

}  // namespace mfd
