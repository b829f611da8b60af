#include "mfd/search/explorer.hpp"

namespace mfd {

Outcome explore_portable(Exploration& job) { return explore_with<16>(job); }

}  // namespace mfd
