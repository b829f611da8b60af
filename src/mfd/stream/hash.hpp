#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "mfd/graph/input_graph.hpp"

namespace mfd {

/// A 64-bit hash that notices edits; it does not resist forgery.
/// Stored streams hold its values, so it must never change within a format version.
class Hash {
 public:
  void add(std::uint64_t word) {
    state_ = (state_ ^ word) * 0x9E3779B97F4A7C15U;
    state_ ^= state_ >> 29U;
  }

  void add(std::string_view bytes) {
    const auto little_endian = [&](std::size_t count) {
      std::uint64_t word = 0;
      for (std::size_t at = 0; at < count; ++at)
        word |= std::uint64_t{static_cast<unsigned char>(bytes[at])} << 8 * at;
      return word;
    };
    for (; bytes.size() >= 8; bytes.remove_prefix(8)) add(little_endian(8));
    add(little_endian(bytes.size()) | std::uint64_t{bytes.size()} << 56U);
  }

  std::uint64_t value() const { return state_; }

  /// Sixteen hexadecimal digits.
  void append_to(std::string& text) const {
    for (int shift = 60; shift >= 0; shift -= 4) text += "0123456789abcdef"[state_ >> shift & 15U];
  }
  bool is_written_as(std::string_view text) const;

 private:
  std::uint64_t state_ = 0x6D6664;
};

/// Covers what the graph means, not how it is spelled.
Hash digest_of(const InputGraph& graph);

/// Covers the lines of a text, but not the blanks around them or empty lines.
Hash digest_of_lines(std::string_view text);

}  // namespace mfd
