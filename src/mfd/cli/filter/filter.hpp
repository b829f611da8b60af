#pragma once

#include <functional>

#include "mfd/cli/filter/command_line.hpp"
#include "mfd/cli/filter/console.hpp"
#include "mfd/core/base/budget.hpp"
#include "mfd/text/import/importer.hpp"
#include "mfd/text/stream/record_parser.hpp"

namespace mfd {

/// What a stage gets besides the record.
struct Context {
  Budget& budget;
  const NameTable& names;

  /// The matching record of Stage::companion, if it has one.
  const RawRecord* companion;
  /// How many records came before this one.
  std::uint64_t ordinal;
};

/// For a stage that has to see all records before it can work on any.
struct Survey {
  /// Gets each record in turn, the invalid ones too.
  std::function<void(const Record&)> see;
  /// Is called after the last record, with all threads at hand. False if it has reported an error.
  std::function<bool(Console&)> finish;
};

/// One tool's work on each record. It is called from many threads at once.
struct Stage {
  /// Gets each valid record. May throw Abandoned, or Unsupported, which is an error of that graph.
  std::function<void(Record&, Context&)> apply;
  /// If set, decides which records are written. They are verified by then, and it may trim them.
  std::function<bool(Record&)> select = {};
  /// If set, weights are read as measurements with so many decimals; see ReadOptions.
  std::optional<int> measured_decimals = {};
  /// Whether it takes fits, and weights that are no flow.
  bool takes_measurements = false;
  /// If set, a file whose records are read in step with the input's.
  std::string companion = {};
  /// If set, it reads the inputs that other programs wrote.
  Importer* importer = nullptr;
  std::optional<Survey> survey = {};
  /// If set, it reads the inputs itself, and gives the next records to build; none at the end.
  std::function<std::vector<RawRecord>(Console&)> source = {};
  /// The files that it reads besides the inputs and the companion. No output may replace one.
  std::vector<std::string> side_files = {};
};

/// Whether two paths name the same file or pipe. "-" is stdin.
bool is_same_file(const std::string& path, const std::string& other);

/// Reads, applies the stage on all threads, verifies, and writes in order. Returns the exit status.
int run_filter(const CommonOptions& options, const Stage& stage);

}  // namespace mfd
