#pragma once

#include "mfd/core/base/fast_log.hpp"
#include "mfd/fit/problem/fit_problem.hpp"
#include "mfd/fit/search/tuning.hpp"

namespace mfd {

class Mixture;

/// What the paths put on a chain.
struct Load {
  double weight = 0;
  Flow passes = 0;

  Load plus(double path_weight, Flow count) const {
    const Flow sum = passes + count;
    return {sum == 0 ? 0 : weight + path_weight * static_cast<double>(count), sum};
  }
};

/// The derivatives of a chain's cost, or of a smooth stand-in for it, by the weight that it
/// carries.
struct Slope {
  double gradient;
  double curvature;
};

/// Meeting the constraints comes before any cost.
struct Score {
  std::size_t unmet;
  double cost;

  /// Whether this score is the better by more than rounding.
  bool beats(Score other) const {
    return unmet != other.unmet ? unmet < other.unmet
                                : cost < other.cost - 1e-6 - 1e-12 * std::abs(other.cost);
  }
};

/// How unlikely measured counts are under the negative binomial law, as a negative logarithm.
struct Deviance {
  /// What one edge adds, or a whole chain. Weights are scaled to counts.
  struct Term {
    double trust = 0;
    /// The sum of trust times weight.
    double total = 0;
    /// What makes the deviance 0 for a perfect fit.
    double offset = 0;
    double unexplained = 0;
    double per_pass = 0;

    Term& operator+=(const Term& other) {
      return *this = {trust + other.trust, total + other.total, offset + other.offset,
                      unexplained + other.unexplained, per_pass + other.per_pass};
    }
  };

  /// Counts for each unit of weight.
  double scale = 1;
  /// The law's size: 1 / spread^2, or 0 for Poisson's law.
  double size = 0;

  double cost(const Term& term, Load load) const {
    if (load.passes == 0) return term.unexplained;
    const double fixed = term.offset + term.per_pass * static_cast<double>(load.passes);
    if (term.trust == 0) return fixed;
    const double mean = load.weight * scale;
    const double rising =
        size == 0 ? term.trust * mean : (term.total + term.trust * size) * fast_log(mean + size);
    return fixed + rising - term.total * fast_log(mean);
  }
  Slope slope(const Term& term, double carried) const {
    const double mean = carried * scale;
    const double precision = scale / (size == 0 ? mean : mean + mean * mean / size);
    return {(term.trust * mean - term.total) * precision, term.trust * scale * precision};
  }
};

/// A model as the local search sees it, in floating point. It steers, and proves nothing.
class Loss {
 public:
  virtual ~Loss() = default;

  /// Most of a search is spent here, so a deviance is worked out inline.
  double cost(EdgeId chain, Load load) const {
    return terms_.empty() ? other_cost(chain, load) : deviance_.cost(terms_[chain], load);
  }
  virtual Slope slope(EdgeId chain, double carried) const = 0;
  /// What a path costs besides its chains.
  virtual double path_cost(double weight) const = 0;
  /// By about how much a step of the search may make a fit of this cost worse.
  virtual double temperature(double cost) const = 0;
  /// Gives the mixture the weights that suit its routes, and returns the score that ranks it.
  virtual Score fit_weights(Mixture& mixture, bool in_integers, Budget& budget) const = 0;

  SearchProfile profile = {};
  /// For each unit of PatternCounts::variety().
  double pattern_cost = 0;
  double least_weight = 0;

 protected:
  /// For a loss without terms.
  virtual double other_cost(EdgeId /*chain*/, Load /*load*/) const { return 0; }

  Deviance deviance_;
  /// One for each chain, or none.
  std::vector<Deviance::Term> terms_;
};

}  // namespace mfd
