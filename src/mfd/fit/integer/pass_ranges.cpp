#include "mfd/fit/integer/pass_ranges.hpp"

#include "mfd/exact/search/one_walk_rules.hpp"

namespace mfd {
namespace {

/// The ranges as OneWalkRules want them.
struct RangedWalk {
  PassRanges& ranges;
  /// Counts on a cycle can push each other up for ever, so this is lowered after some rounds.
  Flow highest_low_end = max_flow;
  bool is_possible = true;
  bool has_changed = true;

  Range passes(EdgeId chain) const { return chain < ranges.size() ? ranges[chain] : Range{1, 1}; }
  void fail(EdgeId /*chain*/) { is_possible = false; }
  static bool is_crowd() { return false; }

  void narrow(EdgeId chain, Flow low, Flow high) {
    const Range before = passes(chain);
    // A high end this large was derived from one of max_flow, which is no limit.
    const Range after{std::max(before.low, std::min(low, highest_low_end)),
                      high > max_flow / 2 ? before.high : std::min(before.high, high)};
    if (after.low > after.high) return fail(chain);
    if (after.low == before.low && after.high == before.high) return;
    ranges[chain] = after;
    has_changed = true;
  }
};

}  // namespace

PassRanges all_walks(const FitProblem& problem) {
  PassRanges passes;
  for (EdgeId chain = 0; chain < problem.chains.size(); ++chain)
    passes.push_back({0, problem.is_on_cycle(chain) ? max_flow : 1});
  return passes;
}

bool narrow_to_walks(const FitProblem& problem, PassRanges& passes) {
  constexpr int most_rounds_of_raising = 8;
  OneWalkRules rules(problem.graph);
  RangedWalk walk{passes};
  for (int round = 0; walk.is_possible && std::exchange(walk.has_changed, false); ++round) {
    if (round == most_rounds_of_raising) walk.highest_low_end = 1;
    rules.order_components(walk);
    // Without cycles, only the source has more to say: that the walk must leave it.
    const NodeId nodes = problem.graph.is_acyclic() ? 1 : problem.graph.node_count();
    for (NodeId node = 0; node < nodes; ++node) rules.balance(node, walk);
  }
  return walk.is_possible;
}

}  // namespace mfd
