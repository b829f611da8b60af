#pragma once

#include <bit>
#include <cstring>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "mfd/stream/fields.hpp"
#include "mfd/stream/name_table.hpp"

namespace mfd {

/// Reads the usual edge line, `name name integer [integer]` with single blanks, from bit masks of
/// its first bytes. The lengths of its fields would otherwise cost a mispredicted branch each.
class SimpleEdge {
 public:
  struct Name {
    std::string_view text;
    std::uint64_t key;
  };

  /// So many bytes from the start of a line must be readable.
  static constexpr std::size_t reach = 48;

  /// False for any other line.
  bool read(const char* line) {
    line_ = line;
    const Window window(line);
    length = first_of(window.equal_to('\n'));
    const std::uint64_t whole = below(length);
    const std::uint64_t spaces = window.equal_to(' ') & whole;
    const std::uint64_t blanks = spaces != 0 ? spaces : window.equal_to('\t') & whole;
    const std::size_t tail_end = first_of(blanks);
    const std::size_t head_end = first_of(blanks & (blanks - 1));
    const std::uint64_t name_bytes = window.within('-', ':') | window.within('A', '~');
    if (length == window_bytes || head_end >= length ||
        (below(head_end) & ~(name_bytes | blanks)) != 0)
      return false;
    if (!take_name(0, tail_end, tail) || !take_name(tail_end + 1, head_end, head)) return false;

    digits_ = window.within('0', '9');
    zeros_ = window.equal_to('0');
    const std::size_t low_end = std::min(length, first_of(blanks & ~below(head_end + 1)));
    is_interval = low_end < length;
    if (!take_flow(head_end + 1, low_end, low)) return false;
    high = low;
    return !is_interval || (take_flow(low_end + 1, length, high) && low <= high);
  }

  /// Without the line end.
  std::size_t length = 0;
  Name tail{};
  Name head{};
  Flow low = 0;
  Flow high = 0;
  bool is_interval = false;

 private:
  static constexpr std::size_t window_bytes = 32;

  /// Tests all its bytes at once, and gives a bit for each.
  class Window {
   public:
    explicit Window(const char* bytes) {
      std::memcpy(&first_, bytes, sizeof(Half));
      std::memcpy(&second_, bytes + sizeof(Half), sizeof(Half));
    }
    std::uint64_t equal_to(signed char c) const {
      return bits(first_ == c) | bits(second_ == c) << 16U;
    }
    std::uint64_t within(signed char least, signed char most) const {
      return bits((first_ >= least) & (first_ <= most)) |
             bits((second_ >= least) & (second_ <= most)) << 16U;
    }

   private:
    using Half = signed char __attribute__((vector_size(16)));

    template <typename Marks>
    static std::uint64_t bits(Marks marks) {
#ifdef __SSE2__
      return static_cast<unsigned>(_mm_movemask_epi8(reinterpret_cast<__m128i>(marks)));
#else
      std::uint64_t packed = 0;
      for (unsigned at = 0; at < sizeof marks; ++at) packed |= (marks[at] & 1U) << at;
      return packed;
#endif
    }

    Half first_{};
    Half second_{};
  };

  static std::uint64_t below(std::size_t position) { return (std::uint64_t{1} << position) - 1; }
  static std::size_t first_of(std::uint64_t bits) {
    return static_cast<std::size_t>(std::countr_zero(bits | std::uint64_t{1} << window_bytes));
  }

  std::uint64_t word_at(std::size_t position) const {
    std::uint64_t word = 0;
    std::memcpy(&word, line_ + position, sizeof word);
    return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
  }

  bool take_name(std::size_t begin, std::size_t end, Name& name) const {
    if (end - begin - 1 >= 7) return false;
    name = {{line_ + begin, end - begin}, NameTable::short_key(word_at(begin), end - begin)};
    return true;
  }

  /// Up to eight digits, perhaps followed by a point and zeros.
  bool take_flow(std::size_t begin, std::size_t end, Flow& flow) const {
    const std::size_t count = first_of(~digits_ >> begin);
    const std::size_t point = begin + count;
    if (count - 1 >= 8 || (point != end && (line_[point] != '.' ||
                                            first_of(~zeros_ >> (point + 1)) != end - point - 1)))
      return false;
    std::uint64_t value = (word_at(begin) & 0x0F0F0F0F0F0F0F0FU) << (64 - 8 * count);
    value = (value * 10 + (value >> 8U)) & 0x00FF00FF00FF00FFU;
    value = (value * 100 + (value >> 16U)) & 0x0000FFFF0000FFFFU;
    flow = static_cast<Flow>((value * 10000 + (value >> 32U)) & 0xFFFFFFFFU);
    return true;
  }

  const char* line_ = nullptr;
  std::uint64_t digits_ = 0;
  std::uint64_t zeros_ = 0;
};

}  // namespace mfd
