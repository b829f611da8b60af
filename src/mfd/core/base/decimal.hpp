#pragma once

#include <cstdint>
#include <string>

namespace mfd {

__extension__ using Int128 = __int128;

constexpr std::int64_t power_of_ten(int exponent) {
  std::int64_t power = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}

/// The range of a setting in floating point. Within it, no cost overflows.
constexpr bool is_usable_real(double value) {
  return value == 0 || (value >= 1e-30 && value <= 1e30);
}

/// Appends `units` (not negative) of the given decimal place, without trailing zeros.
void append_decimal(std::string& text, Int128 units, int decimals = 0);

std::string decimal_text(Int128 units, int decimals = 0);

}  // namespace mfd
