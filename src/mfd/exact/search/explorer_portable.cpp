#include "mfd/exact/search/explorer.hpp"

namespace mfd {

Outcome explore_portable(Exploration& request) { return explore_with<16>(request); }

}  // namespace mfd
