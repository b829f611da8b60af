#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/base/random.hpp"
#include "mfd/fit/search/mixture.hpp"

namespace mfd {

/// Where two paths part and meet again, each can take the other's way; and one walk can hand a
/// cycle to another. Both are cycles in the difference of their counts.
class Exchanger {
 public:
  Exchanger(const FlowGraph& graph, Budget& budget);

  /// Makes the exchanges that pay. Returns whether there were any.
  bool improve(Mixture& mixture, std::size_t first, std::size_t second);
  /// Makes one exchange at random, or all from one on, whatever that costs.
  bool shuffle(Mixture& mixture, std::size_t first, std::size_t second, Random& random);
  /// In an inverted repeat, the first may take one way in one copy and another in the other, while
  /// the second takes the former twice. Then the first gets that way twice, and the second the
  /// other.
  bool match_copies(Mixture& mixture, std::size_t first, std::size_t second);

 private:
  /// Each cycle is what the first path gains and the second loses.
  template <typename IsWanted>
  std::vector<Uses> find_cycles(const Mixture& mixture, std::size_t first, std::size_t second,
                                const IsWanted& is_wanted);
  /// Makes the exchange, and undoes it unless it lowers the score or is `forced`.
  bool apply(Mixture& mixture, std::size_t first, std::size_t second, std::span<const Uses> cycles,
             bool forced, bool second_mirrors = false);

  const FlowGraph& graph_;
  Budget& budget_;
  /// For each node, the first of the steps that leave it, and its place on the trail.
  std::vector<std::uint32_t> first_step_;
  std::vector<std::uint32_t> place_;
  /// For find_cycles(), which mostly finds none that is wanted, and should not allocate then.
  struct {
    Uses steps;
    std::vector<std::pair<NodeId, NodeId>> ends;
    std::vector<std::uint32_t> next;
    std::vector<std::uint32_t> trail;
    CountedWalk cycle{0, {}};
  } scratch_;
};

}  // namespace mfd
