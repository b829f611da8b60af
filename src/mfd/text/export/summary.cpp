#include "mfd/text/export/format.hpp"
#include "mfd/text/export/tally.hpp"

namespace mfd {

extern const Format summary_format{.append = [](std::string&, const Record&) {},
                                   .conclusion = [](const Tally& tally) { return tally.report(); }};

}  // namespace mfd
