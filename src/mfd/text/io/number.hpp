#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mfd/core/graph/types.hpp"

namespace mfd {

/// A number as written, to 18 decimal places. Anything far past the limit on flows is held there.
class Number {
 public:
  /// Accepts a sign, a decimal point or comma, and an exponent.
  static std::optional<Number> parse(std::string_view text);

  /// A number that differs from 0 only by floating-point dust is neither.
  bool is_negative() const;
  bool is_positive() const;
  /// The shortest decimal of at most six places that differs from it by floating-point dust at
  /// most.
  std::optional<Decimal> without_dust() const;
  /// Halves round up.
  Decimal rounded(int places) const;

 private:
  explicit Number(FlowSum attos) : attos_(attos) {}

  FlowSum attos_;
};

/// Parses a number that is not negative and has at most six places, dust aside.
std::optional<Decimal> parse_decimal(std::string_view text);

/// Parses digits with an optional point, to 18 places, as a stage writes them. Nothing is dust.
std::optional<Decimal> parse_as_written(std::string_view text);

/// Parses a number that no proof rests on: 0, or from 10^-30 to 10^30.
std::optional<double> parse_real(std::string_view text);

/// Whether the comma or point in a number such as 1,234 may as well group thousands as mark
/// decimals.
bool is_ambiguous(std::string_view text, char mark);

/// A number such as 7 000, 1,234.5 or 1.234.567 without the marks between its thousands.
/// Nothing for any other text.
std::optional<std::string> without_grouping(std::string_view text);

}  // namespace mfd
