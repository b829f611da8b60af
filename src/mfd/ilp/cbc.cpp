#include "mfd/ilp/cbc.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "mfd/ilp/child_process.hpp"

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

/// The request that cbc_main.cpp reads.
std::string request_text(const LinearModel& model, int most_nodes, double seconds) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << model.columns.size() << ' ' << model.rows.size() << ' ' << most_nodes << ' ' << seconds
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

/// The reply is `STATUS COUNT VALUE... end`.
CbcResult parse_reply(const std::string& reply, const LinearModel& model) {
  std::istringstream text(reply);
  text.imbue(std::locale::classic());
  std::string word;
  std::size_t count = 0;
  if (!(text >> word >> count) || (count != 0 && count != model.columns.size())) return {};
  CbcResult result;
  if (word == "optimal" && count > 0) result.status = CbcResult::Status::optimal;
  if (word == "infeasible" && count == 0) result.status = CbcResult::Status::infeasible;
  if (word == "stopped") result.status = CbcResult::Status::stopped;
  if (count > 0) result.values.emplace();
  for (std::size_t id = 0; id < count; ++id) {
    double value = 0;
    if (!(text >> value)) return {};
    const LinearModel::Column& column = model.columns[id];
    result.values->push_back(std::llround(
        std::clamp(value, static_cast<double>(column.low), static_cast<double>(column.high))));
  }
  if (!(text >> word) || word != "end") return {};
  return result;
}

}  // namespace

CbcResult solve_with_cbc(const LinearModel& model, int most_nodes, Budget& budget) {
  budget.look_at_clock();
  if (budget.expired()) return {CbcResult::Status::stopped, {}};
  // CBC is asked to stop a little early, so that it can hand over what it has.
  const double seconds = 0.9 * budget.seconds_left();
  const std::size_t most_bytes = 64 + 32 * model.columns.size();
  const auto reply =
      run_child(helper_path(), request_text(model, most_nodes, seconds), most_bytes, budget);
  if (!reply)
    return {budget.expired() ? CbcResult::Status::stopped : CbcResult::Status::failed, {}};
  return parse_reply(*reply, model);
}

}  // namespace mfd
