#include "mfd/fit/search/phasing.hpp"

#include <array>

namespace mfd {
namespace {

/// Which of the two paths take a chain, as bits.
using Takers = std::uint8_t;
constexpr Takers first_path = 1;
constexpr Takers second_path = 2;
constexpr Takers both_paths = first_path | second_path;

constexpr Takers exchanged(Takers takers) {
  return takers == first_path || takers == second_path ? takers ^ both_paths : takers;
}

class Phaser {
 public:
  Phaser(const Mixture& mixture, std::size_t first, std::size_t second,
         const std::vector<Uses>& bubbles, std::vector<double> costs)
      : reads_(mixture.problem().reads),
        loads_(mixture.read_loads()),
        weights_{0, mixture.path(first).weight, mixture.path(second).weight,
                 mixture.path(first).weight + mixture.path(second).weight},
        takers_(mixture.problem().chains.size()),
        bubble_of_(takers_.size(), none),
        costs_(std::move(costs)),
        steps_(bubbles.size() + 1) {
    for (const Use& use : mixture.path(first).uses) takers_[use.edge] |= first_path;
    for (const Use& use : mixture.path(second).uses) takers_[use.edge] |= second_path;
    for (std::uint32_t bubble = 0; bubble < bubbles.size(); ++bubble) {
      for (const Use& use : bubbles[bubble]) {
        if (takers_[use.edge] != both_paths) bubble_of_[use.edge] = bubble;
      }
    }
    for (EdgeId chain = 0; chain < takers_.size(); ++chain) {
      if (takers_[chain] == 0) continue;
      for (const ChainReads::Placement& placement : reads_.starting_on(chain)) price(placement);
    }
  }

  /// Viterbi's method, with two states.
  Flags choose() const {
    std::array<double, 2> total{};
    std::array<double, 2> changing{};
    std::vector<std::array<bool, 2>> has_changed(costs_.size());
    for (std::size_t bubble = 0; bubble < costs_.size(); ++bubble) {
      const std::array before = total;
      for (const int state : {0, 1}) {
        const double by_change = before[1 - state] + (changing[state] += steps_[bubble][state]);
        has_changed[bubble][state] = by_change < before[state];
        total[state] = std::min(by_change, before[state]) + state * (costs_[bubble] + 1e-6);
      }
    }
    Flags chosen(costs_.size());
    int state = total[1] < total[0] ? 1 : 0;
    for (std::size_t bubble = costs_.size(); bubble-- > 0;) {
      chosen[bubble] = state;
      if (has_changed[bubble][state]) state = 1 - state;
    }
    return chosen;
  }

 private:
  /// The paths that hold a read's chains before some bubble, and those that hold the others.
  struct Holders {
    Takers before;
    Takers after;
  };

  void price(const ChainReads::Placement& placement) {
    const EdgeId start = placement.chains.front();
    // The bubbles that it touches, and where it first needs the other path.
    std::uint32_t first = none;
    std::uint32_t last = 0;
    std::uint32_t turn_from = none;
    std::uint32_t turn_to = none;
    Holders holders{both_paths, both_paths};
    for (const EdgeId chain : placement.chains) {
      if (takers_[chain] == 0) holders = {0, 0};
      if (bubble_of_[chain] == none) continue;
      if (turn_to == none && holders.before != 0 && (holders.before & takers_[chain]) == 0)
        std::tie(turn_from, turn_to) = std::pair(last, bubble_of_[chain]);
      (turn_to == none ? holders.before : holders.after) &= takers_[chain];
      first = std::min(first, bubble_of_[chain]);
      last = std::max(last, bubble_of_[chain]);
    }
    if (first == none) return;
    const auto [count, origin] = reads_.classes()[placement.read_class];
    const Takers now = holders.before & holders.after;
    const double holding = remainder_of(loads_.holding[placement.read_class], weights_[now]);
    const double passing = remainder_of(loads_.passing[origin], weights_[takers_[start]]);
    if (holding == 0 && (holders.before == 0 || holders.after == 0)) return;
    const auto cost = [&, reads = count](Takers held_by, bool starts_exchanged) {
      const Takers starters = starts_exchanged ? exchanged(takers_[start]) : takers_[start];
      return -reads *
             std::log(read_chance(holding + weights_[held_by], passing + weights_[starters]));
    };
    const std::array as_one{cost(now, false), cost(exchanged(now), true)};
    costs_[first] += as_one[1] - as_one[0];
    // A change within it loses a read that one path holds, and gains one that needs both.
    const bool is_lost = now != 0;
    if (!is_lost && (holders.before == 0 || holders.after == 0)) return;
    const std::uint32_t from = is_lost ? first : turn_from;
    const std::uint32_t to = is_lost ? last : turn_to;
    if (from >= to) return;
    for (const int state : {0, 1}) {
      const bool starts_exchanged = state == 0;
      const Takers held_by = is_lost ? 0 : starts_exchanged ? holders.after : holders.before;
      const double change = cost(held_by, starts_exchanged) - as_one[1 - state];
      steps_[from + 1][state] += change;
      steps_[to + 1][state] -= change;
    }
  }

  const ChainReads& reads_;
  ReadLoads loads_;
  /// For each value of Takers.
  std::array<double, 4> weights_;
  std::vector<Takers> takers_;
  std::vector<std::uint32_t> bubble_of_;
  std::vector<double> costs_;
  /// Summed up to a bubble: what it costs to stop exchanging just before it, and to start.
  std::vector<std::array<double, 2>> steps_;
};

}  // namespace

Flags phase_by_reads(const Mixture& mixture, std::size_t first, std::size_t second,
                     const std::vector<Uses>& bubbles, std::vector<double> costs) {
  return Phaser(mixture, first, second, bubbles, std::move(costs)).choose();
}

}  // namespace mfd
