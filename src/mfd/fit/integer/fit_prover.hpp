#pragma once

#include <functional>
#include <queue>

#include "mfd/core/base/budget.hpp"
#include "mfd/fit/integer/relaxation.hpp"
#include "mfd/fit/search/mixture.hpp"

namespace mfd {

/// Branch and bound for the least error of so many walks, best first. It branches on how often a
/// walk passes a chain, and last on weights. A node's bound comes from a linear relaxation, whose
/// duals are checked in integers. For cover every error is 0, so it only asks if the constraints
/// can be met.
class FitProver {
 public:
  /// Gets walks that meet the constraints, with integer weights and slacks. It may lower the limit.
  using Finder = std::function<void(const Mixture&)>;

  /// Stands for no limit, and for the bound where there are no such walks at all.
  static constexpr FlowSum unbounded = FlowSum{1} << 100U;

  /// `anchors` are independent chains. The problem and the loss must outlive the prover.
  FitProver(const FitProblem& problem, const IntegerLoss& loss, std::size_t walks,
            std::vector<EdgeId> anchors);

  std::size_t walks() const { return walks_; }

  /// False if it is done, or the problem or the search is too large to hold.
  bool can_go_on() const;

  /// Goes on looking for errors below `limit`, for about so much work.
  void run(const FlowSum& limit, const Finder& found, Ticks work, Budget& budget);

  /// No error is below both this and every limit that it was given.
  FlowSum bound() const { return open_.empty() ? unbounded : open_.top().bound; }

 private:
  /// Keeps one count, or with `walk` at `none` one column, within a range.
  struct Decision {
    std::uint32_t earlier;
    std::uint32_t walk;
    std::uint32_t subject;
    Range range;
  };
  struct Node {
    FlowSum bound;
    /// Passes beyond the first that have been asked for. Few go first, or one branch could go round
    /// a cycle for ever.
    Flow repeats;
    std::uint32_t last_decision;

    bool operator<(const Node& other) const {
      return std::tie(other.bound, other.repeats, last_decision) <
             std::tie(bound, repeats, other.last_decision);
    }
  };
  struct Choice {
    std::uint32_t walk;
    EdgeId chain;
    bool prefers_more;
  };

  void visit(Node node, const FlowSum& limit, const Finder& found, Budget& budget);
  bool restore(const Node& node);
  /// Raises its bound. Returns the relaxation's point, which may be empty.
  std::vector<double> relax(Node& node, Budget& budget) const;
  void finish_weights(const Node& node, const std::vector<double>& point, const FlowSum& limit,
                      const Finder& found);
  bool are_alike(std::size_t first, std::size_t second) const;
  /// False if no walk can meet some constraint. Else gives a step toward the one with the fewest
  /// ways.
  bool find_constraint(std::optional<Choice>& choice, std::size_t& ways) const;
  std::optional<Choice> find_anchor() const;
  std::optional<Choice> find_misfit(const std::vector<double>& point) const;
  bool branch_on_weight(const Node& node, const std::vector<double>& point);
  void branch_on_passes(const Node& node, Choice choice);
  void branch_on_column(const Node& node, std::uint32_t column, Flow last_below);
  void push(Node node, Decision decision);
  void report(const std::vector<Flow>& values, const Finder& found) const;

  const FitProblem& problem_;
  const IntegerLoss& loss_;
  std::size_t walks_;
  FitColumns columns_;
  std::vector<EdgeId> anchors_;
  std::vector<Decision> decisions_;
  std::priority_queue<Node> open_;
  bool is_near_ceiling_ = false;
  /// The ranges at the search's present node.
  std::vector<PassRanges> passes_;
  Box box_;
};

}  // namespace mfd
