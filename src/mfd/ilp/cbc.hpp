#pragma once

#include <optional>
#include <vector>

#include "mfd/graph/budget.hpp"
#include "mfd/ilp/linear_model.hpp"

namespace mfd {

/// CBC works in floating point. Past this flow its tolerances add up to a whole unit, so what it
/// claims about a model proves nothing. Its solutions can still be verified and used.
inline constexpr Flow largest_trusted_flow = 1'000'000;

// What an answer gives as its reason.
inline constexpr const char* cbc_untrusted =
    "flows above 1000000 are too large for CBC's tolerances to prove anything";
inline constexpr const char* cbc_failure =
    "CBC failed: its helper mfd-cbc is missing, crashed or answered nonsense";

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
/// `most_nodes` limits the branch and bound by counted work; 0 is no limit.
CbcResult solve_with_cbc(const LinearModel& model, int most_nodes, Budget& budget);

}  // namespace mfd
