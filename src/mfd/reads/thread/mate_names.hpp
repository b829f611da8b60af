#pragma once

// What the names of reads say about their pairs.

#include <string_view>

namespace mfd {

/// For the reads at one place of two files. The names may end in a mate's number, as in `/1`, `.2`
/// or `_R1`.
bool are_mates(std::string_view name, std::string_view other);

/// For two neighbours in one file. There `SRR1.1` and `SRR1.2` may just be numbered, so it takes
/// the names before and after them too, which are empty at the file's ends.
bool are_interleaved_mates(std::string_view before, std::string_view name, std::string_view other,
                           std::string_view after);

}  // namespace mfd
