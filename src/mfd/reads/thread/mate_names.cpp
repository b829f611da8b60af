#include "mfd/reads/thread/mate_names.hpp"

#include <algorithm>
#include <cctype>

#include "mfd/core/base/text.hpp"

namespace mfd {
namespace {

/// A name, split before the digits that it ends in.
struct NumberedName {
  explicit NumberedName(std::string_view name) : stem(name) {
    while (!stem.empty() && is_digit(stem.back())) stem.remove_suffix(1);
    number = name.substr(stem.size());
  }
  bool may_number_a_mate() const { return number == "1" || number == "2"; }

  std::string_view stem;
  std::string_view number;
};

}  // namespace

bool are_mates(std::string_view name, std::string_view other) {
  const auto is_numbered = [](std::string_view any) {
    return any.ends_with('1') || any.ends_with('2');
  };
  return name == other || (is_numbered(name) && is_numbered(other) &&
                           name.substr(0, name.size() - 1) == other.substr(0, other.size() - 1));
}

bool are_interleaved_mates(std::string_view before, std::string_view name, std::string_view other,
                           std::string_view after) {
  if (!are_mates(name, other) || before == name || after == other) return false;
  if (name == other) return true;
  const NumberedName own(name);
  const auto goes_on_counting = [&](const NumberedName& neighbour) {
    return neighbour.stem == own.stem && !neighbour.may_number_a_mate();
  };
  // A bare word, as in `read1`, names no fragment.
  const bool is_word =
      std::ranges::all_of(own.stem, [](unsigned char c) { return std::isalpha(c) != 0; });
  return own.may_number_a_mate() && !is_word && !goes_on_counting(NumberedName(before)) &&
         !goes_on_counting(NumberedName(after));
}

}  // namespace mfd
