#include "mfd/exact/search/prelude.hpp"

#ifdef __x86_64__

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2,popcnt"))), apply_to = function)
#else
#pragma GCC target("avx2,bmi,bmi2,popcnt")
#endif

#include "mfd/exact/search/explorer.hpp"

namespace mfd {

Outcome explore_avx2(Exploration& request) { return explore_with<32>(request); }

}  // namespace mfd

#ifdef __clang__
#pragma clang attribute pop
#endif

#endif
