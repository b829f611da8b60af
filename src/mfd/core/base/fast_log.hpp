#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace mfd {

/// The natural logarithm of a positive, normal number, to within 10^-14 or its last digit. It is
/// inlined and checks nothing, and so takes a third of the time of std::log.
class FastLog {
 public:
  FastLog() {
    for (std::size_t at = 0; at < table_.size(); ++at) {
      const double middle = 1 + (static_cast<double>(at) + 0.5) / table_.size();
      table_[at] = {1 / middle, std::log(middle)};
    }
  }

  double operator()(double value) const {
    constexpr std::uint64_t one = std::uint64_t{1023} << 52U;
    const auto bits = std::bit_cast<std::uint64_t>(value);
    const Entry& entry = table_[(bits >> (52 - index_bits)) % table_.size()];
    const double rest = std::bit_cast<double>(bits << 12U >> 12U | one) * entry.inverse - 1;
    const double exponent = static_cast<int>(bits >> 52U) - 1023;
    const double square = rest * rest;
    return (exponent * M_LN2 + entry.log) +
           (rest + square * ((rest * (1.0 / 3) - 0.5) - square / 4));
  }

 private:
  static constexpr unsigned index_bits = 8;
  struct Entry {
    double inverse;
    double log;
  };
  std::array<Entry, 1U << index_bits> table_{};
};

inline const FastLog fast_log;

}  // namespace mfd
