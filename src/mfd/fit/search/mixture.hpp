#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/fit/search/loss.hpp"
#include "mfd/fit/search/patterns.hpp"
#include "mfd/fit/search/read_loads.hpp"

namespace mfd {

/// A walk as its chains with their counts, by rising chain.
using Uses = std::vector<Use>;

/// Weighted walks, with what they put on each chain and which constraints they meet.
class Mixture {
 public:
  struct Path {
    double weight;
    Uses uses;
    Pattern mark;
    /// The sum of a hash of each chain that it passes.
    std::uint64_t route_hash = 0;
    double slack = 0;
    bool has_new_route = true;
    std::vector<std::uint32_t> meets = {};
    /// Null without reads.
    std::shared_ptr<const HeldReads> held = {};
    /// Empty unless there are both strands; see loading().
    Uses on_one_strand = {};
  };

  /// The problem and the loss must outlive the mixture.
  Mixture(const FitProblem& problem, const Loss& loss);

  const FitProblem& problem() const { return *problem_; }
  const Loss& loss() const { return *loss_; }
  std::size_t size() const { return paths_.size(); }
  const std::vector<Path>& paths() const { return paths_; }
  const Path& path(std::size_t index) const { return paths_[index]; }
  /// How often the path passes each measurement.
  const Uses& loading(std::size_t index) const {
    return problem_->mirrors.empty() ? paths_[index].uses : paths_[index].on_one_strand;
  }
  /// Mirror images have the same load and cost, which counts once.
  Load load(EdgeId chain) const { return chains_[chain].load; }
  double cost(EdgeId chain) const { return chains_[chain].cost; }
  /// How many paths contain the constraint.
  std::uint32_t meeting(std::uint32_t constraint) const { return meeting_[constraint]; }
  /// Slacks are no part of it.
  Score score() const {
    return {score_.unmet, score_.cost + pattern_cost_ * patterns_.variety() +
                              (has_reads() ? cost_of_reads() : 0)};
  }

  /// A hash of the routes, in any order.
  std::uint64_t fingerprint() const;

  bool has_reads() const { return !problem_->reads.empty(); }
  /// Without the path `left_out`, unless that is `none`.
  ReadLoads read_loads(std::size_t left_out = none) const;
  double cost_of_reads() const;
  /// About what one pass over the reads takes.
  Ticks ticks_for_reads() const { return 3 * problem_->reads.placements().size(); }

  /// What the chain's cost would change by, with so many more passes of this weight.
  double change(EdgeId chain, double weight, Flow passes) const {
    return loss_->cost(chain, load(chain).plus(weight, passes)) - cost(chain);
  }
  /// What the cost of patterns would change by, if no other chain changes.
  double pattern_change(EdgeId chain, Pattern added) const {
    const Pattern pattern = chains_[chain].pattern;
    return pattern_cost_ == 0 ? 0 : pattern_cost_ * patterns_.change(pattern, pattern + added);
  }

  void add(double weight, Uses uses);
  /// The last path takes its index.
  void remove(std::size_t index);
  /// Returns the uses that it had.
  Uses reroute(std::size_t index, Uses uses);
  /// Flags the paths that were rerouted since the last call.
  Flags take_new_routes();
  void set_weight(std::size_t index, double weight);
  void set_weights(const std::vector<double>& weights);
  Score fit_weights(bool in_integers, Budget& budget) {
    return loss_->fit_weights(*this, in_integers, budget);
  }
  void set_slack(std::size_t index, double slack) { paths_[index].slack = slack; }

 private:
  struct ChainState {
    Load load;
    double cost;
    Pattern pattern;
  };

  void set_load(EdgeId chain, Load load);
  void note_constraints(Path& path);

  const FitProblem* problem_;
  const Loss* loss_;
  std::vector<Path> paths_;
  std::vector<ChainState> chains_;
  std::vector<std::uint32_t> meeting_;
  /// All 0, except within note_constraints().
  Flags in_path_;
  double pattern_cost_;
  PatternCounts patterns_;
  Random marks_{1};
  /// Without the patterns and the reads.
  Score score_;
  /// The cost takes a pass over all reads, so it is only worked out when it is asked for.
  mutable std::optional<double> cost_of_reads_;
};

Flow count_of(const Uses& uses, EdgeId chain);

/// `uses + factor * change`, without the counts that are 0. Both must be sorted.
Uses combined(const Uses& uses, const Uses& change, Flow factor);
void combine(const Uses& uses, const Uses& change, Flow factor, Uses& sum);

/// Whether counts that balance are one walk, and have no cycle apart from it.
bool hangs_together(const FlowGraph& graph, const Uses& uses);

}  // namespace mfd
