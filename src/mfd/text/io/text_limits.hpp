#pragma once

#include <cstddef>

namespace mfd {

/// Of a record, and of a file that has to be read whole.
inline constexpr std::size_t max_text_bytes = std::size_t{4} << 30U;
inline constexpr std::size_t max_line_bytes = 16 << 20;
/// A node's line holds its sequence, which may be a whole chromosome.
inline constexpr std::size_t max_node_line_bytes = 256 << 20;
inline constexpr std::size_t max_bases = 250'000'000;
/// A line that has not ended after this much never will.
inline constexpr std::size_t most_skipped_bytes = std::size_t{1} << 30U;

}  // namespace mfd
