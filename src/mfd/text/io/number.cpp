#include "mfd/text/io/number.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "mfd/core/base/decimal.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {
namespace {

constexpr int atto_places = 18;
constexpr FlowSum ceiling = FlowSum{power_of_ten(18)} * power_of_ten(18);
/// What sums of doubles leave behind: 1e-9, or more for numbers that are large.
constexpr FlowSum least_dust = power_of_ten(9);
constexpr FlowSum most_dust = power_of_ten(11);

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

}  // namespace

std::optional<Number> Number::parse(std::string_view text) {
  const bool negative = take_sign(text);
  FlowSum digits = 0;
  std::int64_t shift = atto_places;
  bool any_digit = false;
  bool past_point = false;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (is_digit(text.front())) {
      const bool kept = digits < ceiling;
      if (kept) digits = 10 * digits + (text.front() - '0');
      shift += (kept ? 0 : 1) - (past_point ? 1 : 0);
      any_digit = true;
    } else if ((text.front() == '.' || text.front() == ',') && !past_point) {
      past_point = true;
    } else {
      break;
    }
  }
  if (text.starts_with('e') || text.starts_with('E')) {
    text.remove_prefix(1);
    const bool downward = take_sign(text);
    const auto exponent = parse_count(std::exchange(text, {}));
    if (!exponent) return {};
    shift += static_cast<std::int64_t>(std::min<std::uint64_t>(*exponent, 1U << 30U)) *
             (downward ? -1 : 1);
  }
  if (!any_digit || !text.empty()) return {};
  for (; shift > 0 && digits > 0 && digits < ceiling; --shift) digits *= 10;
  for (; shift < 0 && digits > 0; ++shift) digits /= 10;
  digits = std::min(digits, ceiling);
  return Number(negative ? -digits : digits);
}

bool Number::is_negative() const { return attos_ < -least_dust; }

bool Number::is_positive() const { return attos_ > least_dust; }

Decimal Number::rounded(int places) const {
  const Flow unit = power_of_ten(atto_places - places);
  return {(attos_ + unit / 2) / unit, places};
}

std::optional<Decimal> Number::without_dust() const {
  const FlowSum dust = std::clamp(attos_ / power_of_ten(14), least_dust, most_dust);
  for (int places = 0; places <= max_decimals; ++places) {
    const Decimal near = rounded(places);
    const FlowSum error = near.units * power_of_ten(atto_places - places) - attos_;
    if (-dust <= error && error <= dust) return near;
  }
  return {};
}

std::optional<Decimal> parse_decimal(std::string_view text) {
  if (const auto whole = parse_count(text)) return Decimal{*whole, 0};
  const auto number = Number::parse(text);
  if (!number || number->is_negative()) return {};
  return number->without_dust();
}

std::optional<Decimal> parse_as_written(std::string_view text) {
  constexpr std::size_t most_digits = 36;
  const std::size_t point = std::min(text.find('.'), text.size() - 1);
  Decimal decimal{0, static_cast<int>(text.size() - 1 - point)};
  if (text.empty() || text.size() > most_digits || decimal.places > atto_places) return {};
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_digit(text[at])) {
      decimal.units = 10 * decimal.units + (text[at] - '0');
    } else if (at != point || decimal.places == 0) {
      return {};
    }
  }
  return decimal;
}

std::optional<double> parse_real(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !is_usable_real(value)) return {};
  return std::abs(value);
}

bool is_ambiguous(std::string_view text, char mark) {
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text.size() == at + 4 && text.front() != '0';
}

std::optional<std::string> without_grouping(std::string_view text) {
  const std::string plain = with_plain_blanks(text);
  std::size_t at = plain.find_first_not_of("0123456789");
  if (at < 1 || at > 3 || plain.front() == '0' || Number::parse(plain)) return {};
  const char mark = plain[at];
  if (std::string_view(" ',.").find(mark) == std::string_view::npos) return {};
  std::string digits = plain.substr(0, at);
  for (; at + 4 <= plain.size() && plain[at] == mark && parse_count(plain.substr(at + 1, 3));
       at += 4)
    digits += plain.substr(at + 1, 3);
  if (at <= 3) return {};
  if (at == plain.size()) return digits;
  const bool has_decimals = plain[at] != mark && (plain[at] == '.' || plain[at] == ',') &&
                            parse_count(plain.substr(at + 1));
  return has_decimals ? std::optional(digits + '.' + plain.substr(at + 1)) : std::nullopt;
}

}  // namespace mfd
