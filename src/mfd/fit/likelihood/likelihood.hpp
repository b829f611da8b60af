#pragma once

#include "mfd/core/base/fast_log.hpp"
#include "mfd/core/model/fit_terms.hpp"
#include "mfd/core/model/instance.hpp"
#include "mfd/fit/likelihood/tuning.hpp"
#include "mfd/fit/search/loss.hpp"

namespace mfd {

/// How unlikely paths and weights are together, as a negative logarithm: the deviance of the
/// weights, and what it takes to describe the paths and the edges that they leave unexplained.
class Likelihood {
 public:
  /// What one edge adds, or a whole chain. Weights are scaled to counts.
  struct Term {
    double trust = 0;
    /// The sum of trust times weight.
    double total = 0;
    /// What makes the deviance 0 for a perfect fit.
    double offset = 0;
    double unexplained = 0;
    double per_pass = 0;

    Term& operator+=(const Term& other);
  };

  /// The terms must have some noise. The first rough fit, against which drift is measured, is
  /// held more strictly to whole genomes.
  Likelihood(const Instance& instance, const FitTerms& terms, bool is_for_drift = false);

  const Term& term(EdgeId id) const { return terms_[id]; }
  double cost(const Term& term, Load load) const {
    if (load.passes == 0) return term.unexplained;
    const double fixed = term.offset + term.per_pass * static_cast<double>(load.passes);
    if (term.trust == 0) return fixed;
    const double mean = load.weight * scale_;
    const double rising =
        size_ == 0 ? term.trust * mean : (term.total + term.trust * size_) * fast_log(mean + size_);
    return fixed + rising - term.total * fast_log(mean);
  }
  Slope slope(const Term& term, double carried) const;
  double path_cost(double weight) const;

  /// It guesses what reads would show, so with reads only genomes need it, where they fall short.
  double pattern_cost() const { return pattern_cost_; }
  double least_weight() const { return least_weight_; }

 private:
  /// Counts for each unit of weight.
  double scale_;
  /// The negative binomial law's size: 1 / spread^2, or 0 for Poisson's law.
  double size_;
  double penalty_;
  double cost_of_digits_;
  double pattern_cost_;
  double least_weight_;
  std::vector<Term> terms_;
};

/// The same by chains, for one part of the graph.
class LikelihoodLoss final : public Loss {
 public:
  LikelihoodLoss(const Likelihood& likelihood, const FitProblem& problem);

  double cost(EdgeId chain, Load load) const override {
    return likelihood_.cost(terms_[chain], load);
  }
  Slope slope(EdgeId chain, double carried) const override {
    return likelihood_.slope(terms_[chain], carried);
  }
  double path_cost(double weight) const override { return likelihood_.path_cost(weight); }
  double pattern_cost() const override { return likelihood_.pattern_cost(); }
  bool trades_paths_for_fit() const override { return true; }
  double least_weight() const override { return likelihood_.least_weight(); }
  double temperature(double /*cost*/) const override { return temperature_; }

 private:
  const Likelihood& likelihood_;
  double temperature_;
  std::vector<Likelihood::Term> terms_;
};

}  // namespace mfd
