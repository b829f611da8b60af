#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "mfd/core/base/random.hpp"

namespace mfd {

/// Which paths pass an edge, and how often: the sum of a random mark for each pass. 0 for none.
using Pattern = std::uint64_t;

inline Pattern new_mark(Random& random) {
  const Pattern high = random.next();
  return high << 32U | random.next();
}

/// How many chains have each pattern. The search copies it and asks it all the time, so it is one
/// flat table.
class PatternCounts {
 public:
  /// The sum of the counts' square roots, but for that of 0. It is less where patterns recur.
  double variety() const { return variety_; }

  /// What it would change by if one chain went from one pattern to another.
  double change(Pattern from, Pattern to) const {
    return (to == 0 ? 0 : growth(slots_[find(to)].chains)) -
           (from == 0 ? 0 : growth(slots_[find(from)].chains - 1));
  }

  void move(Pattern from, Pattern to) {
    if (from != 0) remove(from);
    if (to == 0) return;
    if (3 * taken_ >= slots_.size()) grow();
    Slot& slot = slots_[find(to)];
    taken_ += slot.chains == 0 ? 1 : 0;
    slot.pattern = to;
    variety_ += growth(slot.chains++);
  }

 private:
  struct Slot {
    Pattern pattern = 0;
    std::uint32_t chains = 0;
  };

  static double growth(std::uint32_t chains) {
    return chains < first_growths.size() ? first_growths[chains]
                                         : std::sqrt(chains + 1.0) - std::sqrt(chains);
  }
  static inline const std::array<double, 64> first_growths = [] {
    std::array<double, 64> growths{};
    for (unsigned chains = 0; chains < growths.size(); ++chains)
      growths[chains] = std::sqrt(chains + 1.0) - std::sqrt(chains);
    return growths;
  }();

  std::size_t wrap(std::size_t at) const { return at & (slots_.size() - 1); }
  std::size_t home(Pattern pattern) const { return wrap(pattern >> 32U); }

  /// The pattern's slot, or the free one where it would go.
  std::size_t find(Pattern pattern) const {
    std::size_t at = home(pattern);
    while (slots_[at].chains > 0 && slots_[at].pattern != pattern) at = wrap(at + 1);
    return at;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.chains > 0) slots_[find(slot.pattern)] = slot;
    }
  }

  void remove(Pattern pattern) {
    std::size_t gap = find(pattern);
    variety_ -= growth(--slots_[gap].chains);
    if (slots_[gap].chains > 0) return;
    --taken_;
    // No gap may lie between an entry and its home.
    for (std::size_t at = wrap(gap + 1); slots_[at].chains > 0; at = wrap(at + 1)) {
      if (wrap(at - home(slots_[at].pattern)) < wrap(at - gap)) continue;
      std::swap(slots_[gap], slots_[at]);
      gap = at;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t taken_ = 0;
  double variety_ = 0;
};

}  // namespace mfd
