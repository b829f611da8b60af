#pragma once

#include "mfd/fit/problem/fit_problem.hpp"

namespace mfd {

/// What the paths put on a chain.
struct Load {
  double weight = 0;
  Flow passes = 0;

  Load plus(double path_weight, Flow count) const {
    const Flow sum = passes + count;
    return {sum == 0 ? 0 : weight + path_weight * static_cast<double>(count), sum};
  }
};

/// Of a chain's cost, or of a smooth stand-in for it, by the weight that it carries.
struct Slope {
  double gradient;
  double curvature;
};

/// A model as the local search sees it, in floating point. It steers, and proves nothing.
class Loss {
 public:
  virtual ~Loss() = default;

  virtual double cost(EdgeId chain, Load load) const = 0;
  virtual Slope slope(EdgeId chain, double carried) const = 0;
  /// What a path costs besides its chains.
  virtual double path_cost(double weight) const = 0;
  /// For each unit of PatternCounts::variety().
  virtual double pattern_cost() const { return 0; }
  /// Whether a better fit can pay for one more path.
  virtual bool trades_paths_for_fit() const { return false; }
  virtual double least_weight() const = 0;
  /// By about how much a step of the search may make a fit of this cost worse.
  virtual double temperature(double cost) const = 0;
};

}  // namespace mfd
