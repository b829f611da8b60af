#include "mfd/exact/ilp/cbc.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "mfd/exact/ilp/child_process.hpp"

/// The CMake package defines this in programs that link the library.
extern "C" __attribute__((weak)) const char* mfd_cbc_location();

namespace mfd {
namespace {

/// The helper lies at a fixed place relative to the tools, so an installation can be moved.
std::string helper_path() {
  if (const char* chosen = std::getenv("MFD_CBC")) return chosen;
  if (mfd_cbc_location != nullptr) return mfd_cbc_location();
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path() /
         "../libexec/mfd/mfd-cbc";
}

/// The request that helper/main.cpp reads.
std::string request_text(const LinearModel& model, double seconds, Flow cost_limit) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << model.columns.size() << ' ' << model.rows.size() << " 0 " << seconds << ' ' << cost_limit
       << '\n';
  for (const LinearModel::Column& column : model.columns) {
    text << column.low << ' ' << column.high << ' ' << column.cost << ' ' << column.integer << '\n';
  }
  for (const LinearModel::Row& row : model.rows) {
    text << static_cast<char>(row.sense) << ' ' << row.total << ' ' << row.terms.size();
    for (const LinearModel::Term& term : row.terms)
      text << ' ' << term.column << ' ' << term.factor;
    text << '\n';
  }
  return text.str();
}

/// The helper's reply; empty if it failed or time ran out.
std::istringstream ask_helper(const LinearModel& model, Flow cost_limit, Budget& budget) {
  std::istringstream reply;
  reply.imbue(std::locale::classic());
  budget.look_at_clock();
  if (budget.expired()) return reply;
  // It is asked to stop a little early, so that it can hand over what it has.
  const double seconds = 0.9 * budget.seconds_left();
  const std::size_t most_bytes = 64 + 32 * model.columns.size();
  reply.str(run_child(helper_path(), request_text(model, seconds, cost_limit), most_bytes, budget)
                .value_or(""));
  return reply;
}

/// Reads `COUNT VALUE... end`, with which every reply closes. False if it is anything else.
bool read_values(std::istream& reply, const LinearModel& model,
                 std::optional<std::vector<Flow>>& values) {
  std::size_t count = 0;
  if (!(reply >> count) || (count != 0 && count != model.columns.size())) return false;
  if (count > 0) values.emplace();
  for (std::size_t id = 0; id < count; ++id) {
    double value = 0;
    if (!(reply >> value)) return false;
    const LinearModel::Column& column = model.columns[id];
    values->push_back(std::llround(
        std::clamp(value, static_cast<double>(column.low), static_cast<double>(column.high))));
  }
  std::string word;
  return reply >> word && word == "end";
}

}  // namespace

CbcResult solve_with_cbc(const LinearModel& model, Budget& budget) {
  std::istringstream reply = ask_helper(model, 0, budget);
  std::string word;
  CbcResult result;
  if (!(reply >> word) || !read_values(reply, model, result.values))
    return {budget.expired() ? CbcResult::Status::stopped : CbcResult::Status::failed, {}};
  if (word == "optimal" && result.values) result.status = CbcResult::Status::optimal;
  if (word == "infeasible" && !result.values) result.status = CbcResult::Status::infeasible;
  if (word == "stopped") result.status = CbcResult::Status::stopped;
  return result;
}

ExactResult solve_exactly(const LinearModel& model, Flow cost_limit, Budget& budget) {
  std::istringstream reply = ask_helper(model, cost_limit, budget);
  std::string word;
  ExactResult result;
  const bool is_complete = reply >> word >> result.least_cost && word == "proved" &&
                           read_values(reply, model, result.point);
  return is_complete ? result : ExactResult{};
}

}  // namespace mfd
