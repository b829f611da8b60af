#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace mfd {

/// Eight bytes, the first of them lowest.
inline std::uint64_t load_word(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

/// Tests 16 or 32 bytes at once, and gives a bit for each.
template <std::size_t Size>
class ByteWindow {
 public:
  explicit ByteWindow(const char* bytes) : bytes_(bytes) {}

  std::uint64_t equal_to(signed char c) const {
    return test([c](Sixteen bytes) { return bytes == c; });
  }
  /// For a range of ASCII.
  std::uint64_t within(signed char least, signed char most) const {
    return test([=](Sixteen bytes) {
      return (bytes > static_cast<signed char>(least - 1)) &
             (bytes < static_cast<signed char>(most + 1));
    });
  }

  /// The position of the lowest bit; Size if there is none within the window.
  static std::size_t first_of(std::uint64_t bits) {
    return static_cast<std::size_t>(std::countr_zero(bits | std::uint64_t{1} << Size));
  }

 private:
  using Sixteen = signed char __attribute__((vector_size(16)));

  template <typename Test>
  std::uint64_t test(Test holds) const {
    std::uint64_t bits = 0;
    for (std::size_t first = 0; first < Size; first += sizeof(Sixteen)) {
      Sixteen bytes;
      std::memcpy(&bytes, bytes_ + first, sizeof bytes);
      const auto marks = holds(bytes);
#ifdef __SSE2__
      bits |= static_cast<std::uint64_t>(_mm_movemask_epi8(reinterpret_cast<__m128i>(marks)))
              << first;
#else
      for (std::size_t at = 0; at < sizeof marks; ++at)
        bits |= static_cast<std::uint64_t>(marks[at] & 1) << (first + at);
#endif
    }
    return bits;
  }

  const char* bytes_;
};

}  // namespace mfd
