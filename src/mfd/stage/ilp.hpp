#pragma once

#include <optional>

#include "mfd/filter/command_line.hpp"
#include "mfd/io/number.hpp"
#include "mfd/solve/given_weights.hpp"

namespace mfd {

/// The options of mfd-ilp, and what they mean for a record.
class SolverSettings {
 public:
  void declare(CommandLine& command);
  /// After parsing: refuses the combinations that are not supported.
  void settle(const CommandLine& command);

  void solve_record(Record& record, Budget& budget) const;

 private:
  void parse_weights(const std::string& text);
  void set_given_weights(Record& record) const;

  double time_limit_ = 60;
  std::optional<Engine> engine_;
  bool original_model_ = false;
  bool fresh_ = false;
  SolveOptions options_;
  std::vector<Decimal> given_weights_;
  std::optional<WeightGuess> guess_;
  std::string lp_directory_;
};

}  // namespace mfd
