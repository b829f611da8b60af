#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "mfd/text/io/byte_window.hpp"

namespace mfd {

/// A 64-bit hash that notices edits; it does not resist forgery.
/// Stored streams hold its values, so it must never change within a format version.
class Hash {
 public:
  Hash() = default;
  /// Goes on from one that had this value.
  explicit Hash(std::uint64_t value) : state_(value) {}

  void add(std::uint64_t word) {
    state_ = (state_ ^ word) * 0x9E3779B97F4A7C15U;
    state_ ^= state_ >> 29U;
  }

  void add(std::string_view bytes) {
    const bool is_long = bytes.size() >= 8;
    for (; bytes.size() >= 8; bytes.remove_prefix(8)) add(load_word(bytes.data()));
    std::uint64_t rest = 0;
    if (is_long) rest = load_word(bytes.data() + bytes.size() - 8) >> 1U >> (63 - 8 * bytes.size());
    for (std::size_t at = is_long ? 0 : bytes.size(); at-- > 0;)
      rest = rest << 8U | static_cast<unsigned char>(bytes[at]);
    add(rest | std::uint64_t{bytes.size()} << 56U);
  }

  std::uint64_t value() const { return state_; }

  /// Sixteen hexadecimal digits.
  void append_to(std::string& text) const;
  bool is_written_as(std::string_view text) const;

 private:
  std::uint64_t state_ = 0x6D6664;
};

}  // namespace mfd
