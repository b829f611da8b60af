#pragma once

#include "mfd/core/model/fit_terms.hpp"
#include "mfd/exact/ilp/linear_model.hpp"
#include "mfd/fit/search/loss.hpp"

namespace mfd {

/// See FitModel::error. It shares nothing with the search or the proof.
FlowSum integer_error(const Instance& instance, const FitTerms& terms, const CountedWalks& walks,
                      const std::vector<Flow>& slacks);

/// An error in integers, by chains.
/// Path-error and cover steer by the absolute error; the search adds their slacks and paths.
class IntegerLoss : public Loss {
 public:
  using Terms = std::vector<LinearModel::Term>;

  IntegerLoss(const FitProblem& problem, const FitTerms& terms);

  Slope slope(EdgeId chain, double carried) const override;
  double path_cost(double /*weight*/) const override { return path_cost_; }
  Score fit_weights(Mixture& mixture, bool in_integers, Budget& budget) const override;
  double temperature(double cost) const override;

  FitModel::Error counts() const { return terms_of_fit_.model->counts; }
  bool has_slack() const { return counts() == FitModel::Error::slack; }
  /// Whether relax() is exact for any range.
  bool is_linear() const { return counts() != FitModel::Error::discordance; }
  /// Some best fit has no heavier path: lowering a weight to this moves every edge of its path
  /// toward its measurement. For discordant, all those edges disagree, so the weight may as well be
  /// 0.
  Flow heaviest_weight() const { return heaviest_; }

  /// Adds columns and rows to the model, and returns a constant. With it they cost no more than the
  /// chain does if it carries `weight`, which lies in the range, and has `slack`.
  FlowSum relax(LinearModel& model, EdgeId chain, Range range, Terms weight,
                const Terms& slack) const;

  /// If the chain costs more at `carried` than relax() says, where to split the range: the last
  /// amount of its lower part.
  std::optional<Flow> split(EdgeId chain, Range range, Flow carried) const;

 private:
  double other_cost(EdgeId chain, Load load) const override;
  Flow disagreements(EdgeId chain, Flow carried) const;
  /// An amount in the range with the fewest disagreements.
  Flow most_agreeable(EdgeId chain, Range range) const;

  const FitProblem& problem_;
  FitTerms terms_of_fit_;
  Flow heaviest_ = 0;
  double path_cost_ = 0;
};

}  // namespace mfd
