#pragma once

#include <optional>
#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/exact/ilp/branch_and_cut.hpp"

namespace mfd {

/// What Answer::reason says when CBC gives no proven result.
inline constexpr const char* cbc_failure =
    "CBC failed: its helper mfd-cbc is missing, crashed or answered nonsense";

inline std::string unconfirmed_claim(const std::string& claim) {
  return "CBC claims " + claim + ", which no exact method confirmed in time";
}

/// CBC works in floating point, and its verdicts are at times wrong where flows differ by a unit or
/// two. So a status is only a claim, and values still have to be verified.
struct CbcResult {
  enum class Status {
    optimal,     ///< the run finished, and `values` are its best
    infeasible,  ///< the run finished without a solution
    stopped,     ///< a limit ended the run; there may be `values`
    failed,      ///< CBC is missing, crashed or answered nonsense
  };

  Status status = Status::failed;
  /// Rounded to integers, each within its column's bounds.
  std::optional<std::vector<Flow>> values;
};

/// Solves the model in a child process, which alone loads CBC. The driver of CBC is not
/// thread-safe, overruns its time limit and can crash; a child can be killed.
CbcResult solve_with_cbc(const LinearModel& model, Budget& budget);

/// Runs branch_and_cut() in such a child. Proves nothing if the child fails.
ExactResult solve_exactly(const LinearModel& model, Flow cost_limit, Budget& budget);

}  // namespace mfd
