#include "mfd/text/io/hash.hpp"

#include <array>
#include <cstring>

namespace mfd {
namespace {

/// Sixteen hexadecimal digits. Each stage reads and writes four such numbers for each record, so
/// they are made eight at a time.
std::array<char, 16> hexadecimal(std::uint64_t value) {
  constexpr std::uint64_t each_byte = 0x0101010101010101U;
  std::array<char, 16> text{};
  for (const std::size_t half : {0, 1}) {
    std::uint64_t digits = value >> (32 - 32 * half) & 0xFFFFFFFFU;
    digits = (digits | digits << 16U) & 0x0000FFFF0000FFFFU;
    digits = (digits | digits << 8U) & 0x00FF00FF00FF00FFU;
    digits = (digits | digits << 4U) & 15 * each_byte;
    digits += '0' * each_byte + ('a' - '0' - 10) * ((digits + 6 * each_byte) >> 4U & each_byte);
    if (std::endian::native == std::endian::little) digits = __builtin_bswap64(digits);
    std::memcpy(&text[8 * half], &digits, 8);
  }
  return text;
}

}  // namespace

void Hash::append_to(std::string& text) const { text.append(hexadecimal(state_).data(), 16); }

bool Hash::is_written_as(std::string_view text) const {
  return text == std::string_view(hexadecimal(state_).data(), 16);
}

}  // namespace mfd
