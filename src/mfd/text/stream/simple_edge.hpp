#pragma once

#include <string_view>

#include "mfd/core/graph/name_table.hpp"
#include "mfd/text/io/byte_window.hpp"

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
  [[gnu::always_inline]] bool read(const char* line) {
    line_ = line;
    return ByteWindow<16>(line).equal_to('\n') != 0 ? read_within<16>() : read_within<32>();
  }

  /// Without the line end.
  std::size_t length = 0;
  Name tail{};
  Name head{};
  Flow low = 0;
  Flow high = 0;
  bool is_interval = false;

 private:
  static std::uint64_t below(std::size_t position) { return (std::uint64_t{1} << position) - 1; }
  static std::size_t run_from(std::uint64_t bits, std::size_t position) {
    return static_cast<std::size_t>(std::countr_zero(~bits >> position | std::uint64_t{1} << 63U));
  }

  template <std::size_t Size>
  [[gnu::always_inline]] bool read_within() {
    const ByteWindow<Size> window(line_);
    length = window.first_of(window.equal_to('\n'));
    std::uint64_t blanks = window.equal_to(' ') & below(length);
    if (blanks == 0) blanks = window.equal_to('\t') & below(length);
    const std::size_t tail_end = window.first_of(blanks);
    const std::size_t head_end = window.first_of(blanks &= blanks - 1);
    if (length == Size || head_end >= length) return false;
    digits_ = window.within('0', '9');
    if (const std::uint64_t others = below(head_end) & ~digits_ & ~(std::uint64_t{1} << tail_end);
        others != 0) {
      if ((others & ~(window.within('-', ':') | window.within('A', '~'))) != 0) return false;
    }
    if (!take_name(0, tail_end, tail) || !take_name(tail_end + 1, head_end, head)) return false;

    zeros_ = window.equal_to('0');
    blanks &= blanks - 1;
    is_interval = blanks != 0;
    const std::size_t low_end = is_interval ? window.first_of(blanks) : length;
    if (!take_flow(head_end + 1, low_end, low)) return false;
    high = low;
    return !is_interval || (take_flow(low_end + 1, length, high) && low <= high);
  }

  [[gnu::always_inline]] bool take_name(std::size_t begin, std::size_t end, Name& name) const {
    if (end - begin - 1 >= 7) return false;
    name = {{line_ + begin, end - begin},
            NameTable::short_key(load_word(line_ + begin), end - begin)};
    return true;
  }

  /// Up to eight digits, perhaps followed by a point and zeros.
  [[gnu::always_inline]] bool take_flow(std::size_t begin, std::size_t end, Flow& flow) const {
    const std::size_t count = run_from(digits_, begin);
    const std::size_t point = begin + count;
    if (count - 1 >= 8 ||
        (point != end && (line_[point] != '.' || point + 1 + run_from(zeros_, point + 1) != end)))
      return false;
    std::uint64_t value = load_word(line_ + begin) << (64 - 8 * count);
    value = (value & 0x0F0F0F0F0F0F0F0FU) * (10 << 8 | 1) >> 8U;
    value = (value & 0x00FF00FF00FF00FFU) * (100 << 16 | 1) >> 16U;
    flow = static_cast<Flow>((value & 0x0000FFFF0000FFFFU) * (std::uint64_t{10000} << 32U | 1U) >>
                             32U);
    return true;
  }

  const char* line_ = nullptr;
  std::uint64_t digits_ = 0;
  std::uint64_t zeros_ = 0;
};

}  // namespace mfd
