#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/instance.hpp"
#include "mfd/fit/search/mixture.hpp"

namespace mfd {

/// Walks of the measured graph, with a slack for each or for none.
struct FittedWalks {
  CountedWalks walks;
  std::vector<Flow> slacks;

  /// The mixture's weights must be integers.
  void add(const Mixture& mixture, bool with_slacks);
};

inline constexpr const char* subpath_on_no_walk =
    "a subpath lies on no path from a source to a sink; correct or remove it";

/// Whether the answer has a fit on these terms to go on from. The paths of another revision of the
/// model are put on these terms first.
bool go_on_from(const Instance& instance, const FitTerms& terms, Answer& answer);

/// Keeps the walks of least error in an answer.
class BestFit {
 public:
  /// Starts the answer anew, unless it has a fit on these terms; see go_on_from().
  BestFit(const Instance& instance, const FitTerms& terms, Answer& answer, const Budget& budget);

  const FitTerms& terms() const { return fit_.terms; }
  std::optional<FlowSum> error() const {
    return answer_.paths ? std::optional(fit_.error) : std::nullopt;
  }
  FlowSum bound() const { return fit_.bound; }
  bool is_closed() const { return answer_.infeasible || error() == fit_.bound; }

  /// The walks must contain the subpaths. They are ignored if they break a rule of the model.
  void offer(FittedWalks found);
  void raise(FlowSum bound, Proof means);
  void refute(std::string reason);

 private:
  const Instance& instance_;
  Answer& answer_;
  const Budget& budget_;
  Fit& fit_;
};

}  // namespace mfd
