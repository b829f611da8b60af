#pragma once

#include "mfd/core/model/fit_terms.hpp"
#include "mfd/fit/likelihood/profile.hpp"
#include "mfd/fit/search/loss.hpp"

namespace mfd {

/// How unlikely paths and weights are together, as a negative logarithm: the deviance of the
/// weights, and what it takes to describe the paths and the edges that they leave unexplained.
struct Likelihood {
  /// The terms must have some noise. The first rough fit, against which drift is measured, is
  /// held more strictly to whole genomes.
  Likelihood(const Instance& instance, const FitTerms& given, bool is_for_drift = false);

  double path_cost(double weight) const;

  Profile profile;
  Deviance deviance;
  double penalty;
  double least_weight;
  /// One for each edge.
  std::vector<Deviance::Term> terms;
};

/// The likelihood by chains, for one part of the graph.
class LikelihoodLoss final : public Loss {
 public:
  LikelihoodLoss(const Likelihood& likelihood, const FitProblem& problem);

  Slope slope(EdgeId chain, double carried) const override {
    return deviance_.slope(terms_[chain], carried);
  }
  double path_cost(double weight) const override { return likelihood_.path_cost(weight); }
  double temperature(double /*cost*/) const override { return temperature_; }
  Score fit_weights(Mixture& mixture, bool in_integers, Budget& budget) const override;

 private:
  const Likelihood& likelihood_;
  double temperature_;
};

/// See FitModel::error.
FlowSum likelihood_error(const Instance& instance, const FitTerms& terms, const CountedWalks& walks,
                         const std::vector<Flow>& slacks);

}  // namespace mfd
