#include "mfd/core/base/fast_log.hpp"

#include <gtest/gtest.h>

#include "mfd/core/base/random.hpp"

namespace mfd {
namespace {

TEST(FastLog, AgreesWithTheLibrary) {
  Random random;
  for (int draw = 0; draw < 100'000; ++draw) {
    const double value =
        std::ldexp(1.0 + random.fraction(), static_cast<int>(random.below(400)) - 200);
    ASSERT_NEAR(fast_log(value), std::log(value), 1e-14 + 1e-15 * std::abs(std::log(value)))
        << value;
  }
}

}  // namespace
}  // namespace mfd
