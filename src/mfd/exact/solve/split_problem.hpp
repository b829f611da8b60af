#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/exact/reduce/parts.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"

namespace mfd {

/// A feasible problem, reduced and split into parts that are solved on their own, each with its
/// paths or its counted walks. A part that is open has a lower bound of at least 1, so no engine is
/// asked for zero paths.
template <typename Paths>
class ReducedParts {
 public:
  explicit ReducedParts(const Problem& problem, bool y_to_v = true, bool separate = true)
      : reduction_(problem, y_to_v),
        partition_(split_into_parts(reduction_.reduced(), separate)),
        bounds_(partition_.parts.size()) {
    for (std::size_t part = 0; part < part_count(); ++part) {
      this->problem(part).needs_a_path() ? bounds_[part].raise(1, Proof::bound)
                                         : bounds_[part].offer({});
    }
  }

  std::size_t part_count() const { return bounds_.size(); }
  const Problem& problem(std::size_t part) const { return partition_.parts[part].problem; }
  BoundsOf<Paths>& bounds(std::size_t part) { return bounds_[part]; }
  bool closed() const { return std::ranges::all_of(bounds_, &BoundsOf<Paths>::closed); }

  /// Every part must have paths.
  std::size_t path_count() const {
    std::size_t count = partition_.direct.size();
    for (const auto& part : bounds_) count += part.paths->size();
    return count;
  }

  /// Whether the paths are no more than `enough`, or the bound is more. Every part must have paths.
  bool decides(std::optional<std::size_t> enough) const {
    if (!enough) return false;
    BoundsOf<Paths> whole;
    report_bound(whole);
    return path_count() <= *enough || whole.lower > *enough;
  }

  /// A part needs at least the bound on the whole, less the paths that the other parts have.
  /// Every part must have paths.
  void share_bound(const Bounds& whole) {
    const std::size_t count = path_count();
    if (whole.lower > count) return;
    const std::size_t gap = count - whole.lower;
    for (auto& part : bounds_)
      part.raise(part.paths->size() - std::min(gap, part.paths->size()), whole.proof);
  }

  /// The parts share no path, so their bounds add up.
  template <typename WholePaths>
  void report_bound(BoundsOf<WholePaths>& whole) const {
    std::size_t sum = partition_.direct.size();
    Proof proof = Proof::bound;
    for (const auto& part : bounds_) {
      sum += part.lower;
      proof = std::max(proof, part.proof);
    }
    whole.raise(sum, proof);
  }

 protected:
  Partition::Places places() const {
    return partition_.places(reduction_.reduced().graph.edge_count());
  }

  Reduction reduction_;
  Partition partition_;
  std::vector<BoundsOf<Paths>> bounds_;
};

/// The parts of a problem without cycles.
class SplitProblem : public ReducedParts<Decomposition> {
 public:
  using ReducedParts::ReducedParts;

  /// Gives each part its share of a decomposition of the whole.
  void distribute(const Decomposition& paths);

  /// Gives each part the paths of greedy-width, where they are better than what it has.
  /// Parts with intervals or subpaths must have been given paths; those are thinned out.
  void run_greedy(Budget& budget);

  /// Raises each part's bound by the cheap bounds.
  void run_bounds(Budget& budget);

  /// What a path of the one part must take to contain each of these original routes. Those that a
  /// direct edge can hold are left out. Nothing if they would grow too large.
  std::optional<std::vector<Subpath>> in_only_part(const std::vector<Route>& routes) const;

  /// Hands all parts' paths over as paths of the original graph, if they are an improvement.
  void report_paths(Bounds& whole) &&;
  void report_paths(Bounds& whole) const&;
};

/// The parts of a problem that may have cycles. It must be sorted_by_components().
class SplitWalks : public ReducedParts<CountedWalks> {
 public:
  /// `walks` decompose the problem.
  SplitWalks(const Problem& problem, const CountedWalks& walks);

  /// The walks of all parts, as walks of the original graph.
  CountedWalks walks() const;
};

}  // namespace mfd
