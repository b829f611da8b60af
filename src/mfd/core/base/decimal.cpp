#include "mfd/core/base/decimal.hpp"

#include <array>
#include <charconv>

namespace mfd {

void append_decimal(std::string& text, Int128 units, int decimals) {
  if (decimals == 0 && units < 100) {  // most are numbers of nodes and edges
    const auto number = static_cast<unsigned>(units);
    if (number >= 10) text += static_cast<char>('0' + number / 10);
    text += static_cast<char>('0' + number % 10);
    return;
  }
  std::array<char, 48> digits;  // NOLINT(*-member-init): written before it is read
  char* const end = digits.data() + digits.size();
  if (decimals == 0 && units <= INT64_MAX) {
    const char* const last =
        std::to_chars(digits.data(), end, static_cast<std::int64_t>(units)).ptr;
    text.append(digits.data(), static_cast<std::size_t>(last - digits.data()));
    return;
  }
  for (; decimals > 0 && units % 10 == 0; --decimals) units /= 10;
  char* first = end;
  for (int place = 0; place <= decimals || units > 0; ++place, units /= 10) {
    if (place == decimals && place > 0) *--first = '.';
    *--first = static_cast<char>('0' + units % 10);
  }
  text.append(first, end);
}

std::string decimal_text(Int128 units, int decimals) {
  std::string text;
  append_decimal(text, units, decimals);
  return text;
}

}  // namespace mfd
