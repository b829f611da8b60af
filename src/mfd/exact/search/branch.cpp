#include "mfd/exact/search/branch.hpp"

#include "mfd/exact/search/explorer.hpp"

namespace mfd {

Instructions widest_instructions() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    const bool has_avx512 = __builtin_cpu_supports("avx512dq") &&
                            __builtin_cpu_supports("avx512vl") &&
                            __builtin_cpu_supports("avx512bw");
    return has_avx512 ? Instructions::avx512 : Instructions::avx2;
  }
#endif
  return Instructions::portable;
}

Outcome explore(Exploration request, [[maybe_unused]] Instructions instructions) {
  if (request.k == 0) throw std::logic_error("internal error: a search for no paths");
#ifdef __x86_64__
  if (instructions == Instructions::avx512) return explore_avx512(request);
  if (instructions == Instructions::avx2) return explore_avx2(request);
#endif
  return explore_with<16>(request);
}

}  // namespace mfd
