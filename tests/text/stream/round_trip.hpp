#pragma once

#include <string>
#include <string_view>

namespace mfd::test {

/// Runs any text through the importers, the splitter, the parser, the stages and all writers, and
/// reads the stream that comes out back in. Returns the property that did not hold; empty if all
/// did.
std::string check_round_trip(std::string_view text);

}  // namespace mfd::test
