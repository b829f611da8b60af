#include "mfd/fit/verify_answer.hpp"

#include "mfd/core/graph/paths.hpp"
#include "mfd/core/graph/verify.hpp"
#include "mfd/core/model/fit_error.hpp"
#include "mfd/exact/bound/lower_bound.hpp"

namespace mfd {
namespace {

/// Keeps only what holds however much the unlimited edges carry.
void drop_claims_on_cap(const Instance& instance, Answer& answer) {
  const std::size_t sure = instance.has_cycles() ? 1 : gap_bound(instance.problem.graph);
  if (answer.lower <= sure && !answer.infeasible) return;
  answer.lower = std::min(answer.lower, sure);
  answer.infeasible = false;
  answer.reason = too_large_to_prove;
}

}  // namespace

std::optional<std::string> verify_answer(const Instance& instance, Answer& answer) {
  if (!answer.fit && instance.problem.is_cap_too_low()) drop_claims_on_cap(instance, answer);
  if (!answer.paths) return {};
  if (!answer.fit) sort_heaviest_first(*answer.paths);
  std::optional<std::string> fault =
      answer.fit ? find_fit_fault(instance, answer) : find_fault(instance.input, *answer.paths);
  if (fault) {
    answer = {};
  } else if (!answer.fit && (answer.lower > answer.paths->size() || answer.infeasible)) {
    fault = "verified paths contradict the lower bound";
    answer = {{std::move(answer.paths)}, false, {}};
  }
  return fault;
}

}  // namespace mfd
