#pragma once

#include <bit>
#include <cstring>
#include <string_view>

#include "mfd/stream/fields.hpp"
#include "mfd/stream/name_table.hpp"

namespace mfd {

/// Reads the usual edge line, `name name integer [integer]` with single blanks, eight bytes at a
/// time: the lengths of its fields would otherwise cost a mispredicted branch each.
class SimpleEdge {
 public:
  struct Name {
    std::string_view text;
    std::uint64_t key;
  };

  /// False for any other line. `end` is where the readable memory ends.
  bool read(const char* line, const char* end) {
    at_ = line;
    end_ = end;
    if (!take_name(tail)) return false;
    const char blank = next_;
    if (!is_blank(blank) || !take_name(head) || next_ != blank || !take_flow(low)) return false;
    is_interval = next_ == blank;
    high = low;
    return (!is_interval || take_flow(high)) && next_ == '\n' && low <= high;
  }

  const char* next_line() const { return at_; }

  Name tail{};
  Name head{};
  Flow low = 0;
  Flow high = 0;
  bool is_interval = false;

 private:
  static constexpr std::uint64_t ones = 0x0101010101010101U;
  static constexpr std::uint64_t tops = 0x80 * ones;

  /// The top bit of each byte from `first` to `last`. Bytes past 127 spoil only what follows them.
  static std::uint64_t within(std::uint64_t word, unsigned first, unsigned last) {
    return (word + (0x80 - first) * ones) & ~(word + (0x7F - last) * ones) & ~word & tops;
  }
  static std::size_t run_length(std::uint64_t marks) {
    return static_cast<std::size_t>(std::countr_zero(~marks & tops)) / 8;
  }

  std::uint64_t load() const {
    std::uint64_t word = 0;
    if (end_ - at_ >= 8) {
      std::memcpy(&word, at_, 8);
    } else {
      std::memcpy(&word, at_, static_cast<std::size_t>(end_ - at_));
    }
    return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
  }

  /// Steps over a field of at most seven bytes, and the byte after it.
  void step(std::uint64_t word, std::size_t length) {
    next_ = static_cast<char>(word >> 8 * length);
    at_ += length + (next_ != 0 ? 1 : 0);
  }

  bool take_name(Name& name) {
    const std::uint64_t word = load();
    const std::size_t length = run_length(within(word, '-', ':') | within(word, 'A', '~'));
    if (length == 0 || length == 8) return false;
    name = {{at_, length}, NameTable::short_key(word, length)};
    step(word, length);
    return true;
  }

  /// Digits, perhaps followed by a point and zeros.
  bool take_flow(Flow& flow) {
    std::uint64_t word = load();
    const std::size_t length = run_length(within(word, '0', '9'));
    if (length == 0 || length == 8) return false;
    std::uint64_t digits = (word & 0x0F * ones) << (64 - 8 * length);
    digits = (digits * 10 + (digits >> 8U)) & 0x00FF00FF00FF00FFU;
    digits = (digits * 100 + (digits >> 16U)) & 0x0000FFFF0000FFFFU;
    flow = static_cast<Flow>((digits * 10000 + (digits >> 32U)) & 0xFFFFFFFFU);
    step(word, length);
    if (next_ != '.') return true;
    word = load();
    const std::size_t zeros = run_length(within(word, '0', '0'));
    if (zeros < 8) step(word, zeros);
    return zeros < 8;
  }

  const char* at_ = nullptr;
  const char* end_ = nullptr;
  char next_ = 0;
};

}  // namespace mfd
