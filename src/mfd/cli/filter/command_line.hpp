#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "mfd/cli/filter/output_formats.hpp"

namespace mfd {

enum ExitStatus : int { exit_done = 0, exit_failure = 1, exit_usage = 2, exit_not_strict = 3 };

/// The options that every tool takes.
struct CommonOptions {
  std::string tool;
  std::vector<std::string> inputs;
  std::string output = "-";
  bool gzip = false;
  const Format* format = &stream_format;
  bool format_is_default = true;
  std::string id_prefix;
  int threads = 1;
  /// Only the graphs whose index modulo `shard_count` is `shard` are worked on.
  std::uint64_t shard = 0;
  std::uint64_t shard_count = 1;
  bool allows_cycles = false;
  bool strict = false;
  bool quiet = false;
};

/// An option's value is wrong. The message says what it should be.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A tool's options. It keeps CLI11, which is slow to compile, to one file.
class CommandLine {
 public:
  using Setter = std::function<void(const std::string&)>;

  CommandLine(std::string tool, std::string summary, std::string example);

  void flag(std::string name, std::string help, bool& target, bool value = true);
  /// `set` may throw UsageError. If the option is `repeatable` it is called for each use. An empty
  /// value is refused, unless `value_name` is NAME.
  void option(std::string name, std::string value_name, std::string help, Setter set,
              bool repeatable = false);
  /// `set` gets the index of the chosen word.
  void choice(std::string name, std::vector<std::string> words, std::string help,
              std::function<void(std::size_t)> set);
  /// Adds `--time-limit`, and sets the default.
  void time_limit(double& seconds);
  void describe_inputs(std::string help) { inputs_help_ = std::move(help); }
  /// For an option that lists the inputs itself: stdin then does not stand in for them.
  void expect_no_inputs() { expects_inputs_ = false; }
  void offer_view_formats() { view_formats_ = true; }

  /// Ends the process for --help, --version and wrong usage.
  CommonOptions parse(int argc, char** argv);
  [[noreturn]] void refuse(const std::string& message) const;

 private:
  struct Option {
    std::string name;
    std::string value_name;  ///< empty for a flag
    std::string help;
    Setter set;
    bool repeatable;
  };

  void add_common_options(CommonOptions& common);
  const Option* find_option(std::string_view name) const;
  /// The arguments as CLI11 wants them. Throws UsageError.
  std::vector<std::string> marked_in_reverse(int argc, char** argv) const;

  std::string tool_;
  std::string summary_;
  std::string example_;
  std::string inputs_help_ = "Graph files or streams";
  std::vector<Option> options_;
  bool view_formats_ = false;
  bool expects_inputs_ = true;
};

/// Throws UsageError unless the text is a whole number in the range.
std::uint64_t whole_number(std::string_view text, std::uint64_t least, std::uint64_t most);

}  // namespace mfd
