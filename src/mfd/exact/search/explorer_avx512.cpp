#include "mfd/exact/search/prelude.hpp"

#ifdef __x86_64__

#ifdef __clang__
#pragma clang attribute push(                                                      \
    __attribute__((target("avx512f,avx512dq,avx512vl,avx512bw,bmi,bmi2,popcnt"))), \
    apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq,avx512vl,avx512bw,bmi,bmi2,popcnt")
#endif

#include "mfd/exact/search/explorer.hpp"

namespace mfd {

Outcome explore_avx512(Exploration& request) { return explore_with<64>(request); }

}  // namespace mfd

#ifdef __clang__
#pragma clang attribute pop
#endif

#endif
