#include "mfd/cli/filter/command_line.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "mfd/cli/filter/usable_cores.hpp"
#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/core/base/text.hpp"
#include "mfd/text/io/number.hpp"

namespace mfd {
namespace {

constexpr std::uint64_t most_threads = 1024;

/// The only kind of option value that may be empty is a graph's name.
constexpr std::string_view may_be_empty = "NAME";

int default_threads() {
  const char* const chosen = std::getenv("MFD_THREADS");
  if (chosen == nullptr || *chosen == '\0') return usable_cores();
  try {
    return static_cast<int>(whole_number(chosen, 1, most_threads));
  } catch (const UsageError& error) {
    throw UsageError(std::string("MFD_THREADS: ") + error.what());
  }
}

/// A file that took the number of a closed stream would get what is meant for that stream. The
/// stand-ins are open the wrong way, so using them still fails.
void fill_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

/// CLI11 would take `[a,b]` for a list, and the next argument for the value of `--output=`. No
/// argument can hold this mark, which hides the bracket or fills the place of the value.
constexpr char end_mark = '\0';

std::string unmarked(const std::string& argument) {
  return argument.substr(0, argument.find(end_mark));
}

[[noreturn]] void print_and_exit(const std::string& text, std::FILE* to, int status) {
  const bool written = std::fputs(text.c_str(), to) >= 0 && std::fflush(to) == 0;
  std::exit(written || status != exit_done ? status : exit_failure);
}

}  // namespace

std::uint64_t whole_number(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const auto number = parse_count(text);
  if (number && least <= *number && *number <= most) return *number;
  throw UsageError(quoted_excerpt(text) + " is not a whole number from " + std::to_string(least) +
                   " to " + std::to_string(most));
}

CommandLine::CommandLine(std::string tool, std::string summary, std::string example)
    : tool_(std::move(tool)), summary_(std::move(summary)), example_(std::move(example)) {}

void CommandLine::flag(std::string name, std::string help, bool& target, bool value) {
  option(std::move(name), "", std::move(help),
         [&target, value](const std::string&) { target = value; });
}

void CommandLine::option(std::string name, std::string value_name, std::string help, Setter set,
                         bool repeatable) {
  options_.push_back(
      {std::move(name), std::move(value_name), std::move(help), std::move(set), repeatable});
}

void CommandLine::choice(std::string name, std::vector<std::string> words, std::string help,
                         std::function<void(std::size_t)> set) {
  const std::string listed = CLI::detail::join(words, "|");
  option(std::move(name), listed, std::move(help),
         [listed, words = std::move(words), set = std::move(set)](const std::string& word) {
           const auto found = std::ranges::find(words, word);
           if (found == words.end())
             throw UsageError(quoted_excerpt(word) + " is not one of " + listed);
           set(static_cast<std::size_t>(found - words.begin()));
         });
}

void CommandLine::time_limit(double& seconds) {
  seconds = 60;
  option(
      "--time-limit", "SECONDS", "Wall time for each graph (default 60)",
      [&seconds](const std::string& text) {
        const auto limit = parse_decimal(text);
        if (!limit)
          throw UsageError(quoted_excerpt(text) + " is not a number of seconds, such as 60 or 0.5");
        seconds =
            static_cast<double>(limit->units) / static_cast<double>(power_of_ten(limit->places));
      });
}

void CommandLine::add_common_options(CommonOptions& common) {
  std::vector<std::string> names;
  std::vector<const Format*> formats;
  for (const auto& [name, format] : named_formats()) {
    if (format->for_view && !view_formats_) continue;
    names.emplace_back(name);
    formats.push_back(format);
  }
  choice("-f,--format", names, "Output format (default stream)",
         [&common, formats](std::size_t index) { common.format = formats[index]; });
  option("-o,--output", "FILE", "Output file, gzipped if it ends in .gz",
         [&](const std::string& path) { common.output = path; });
  option("--prefix", "TEXT",
         "Put this before the ids that the output makes up, such as those of new transcripts",
         [&](const std::string& text) { common.id_prefix = text; });
  flag("-z,--gzip", "Gzip the output", common.gzip);
  option("-t,--threads", "N", "Threads (default MFD_THREADS, else the usable cores)",
         [&](const std::string& text) {
           common.threads = static_cast<int>(whole_number(text, 1, most_threads));
         });
  option("--shard", "I/N", "Only the graphs whose index mod N is I-1",
         [&](const std::string& text) {
           const std::size_t slash = text.find('/');
           if (slash == std::string::npos)
             throw UsageError(quoted_excerpt(text) + " is not of the form I/N, such as 2/8");
           common.shard_count = whole_number(text.substr(slash + 1), 1, none);
           common.shard = whole_number(text.substr(0, slash), 1, common.shard_count) - 1;
         });
  flag("--cycles", "Accept graphs with cycles, and split them into walks", common.allows_cycles);
  flag("--strict", "Exit 3 unless every graph ends optimal", common.strict);
  flag("-q,--quiet", "No progress or summary on stderr", common.quiet);
}

const CommandLine::Option* CommandLine::find_option(std::string_view name) const {
  const auto found = std::ranges::find_if(options_, [&](const Option& option) {
    return name.find(',') == npos &&
           (',' + option.name + ',').find(',' + std::string(name) + ',') != npos;
  });
  return found == options_.end() ? nullptr : &*found;
}

std::vector<std::string> CommandLine::marked_in_reverse(int argc, char** argv) const {
  std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  const auto options_end = std::ranges::find(arguments, "--");
  for (auto argument = arguments.begin(); argument != options_end; ++argument) {
    const std::string name = argument->substr(0, argument->find('='));
    const Option* const option = find_option(name);
    if (option == nullptr || option->value_name.empty()) continue;
    if (*argument == name + '=') *argument = (name.starts_with("--") ? *argument : name) + end_mark;
    // An option stands where the value should be if the shell has dropped an empty variable.
    const auto value = argument + 1;
    if (*argument == name && value != arguments.end() &&
        (value == options_end || find_option(value->substr(0, value->find('='))) != nullptr))
      throw UsageError(name + " lacks its " + option->value_name + ", before " + *value);
  }
  for (std::string& argument : arguments) {
    if (argument.ends_with(']')) argument += end_mark;
  }
  std::ranges::reverse(arguments);
  return arguments;
}

CommonOptions CommandLine::parse(int argc, char** argv) {
  fill_closed_streams();
  CommonOptions common;
  common.tool = tool_;
  common.threads = 0;
  add_common_options(common);
  CLI::App app(summary_, tool_);
  app.footer("Example:\n  " + example_ + "\n\nThe manual: man " + tool_);
  app.add_option("FILE", common.inputs, inputs_help_ + "; none or - is stdin")->type_name("");
  for (const Option& option : options_) {
    if (option.value_name.empty()) {
      app.add_flag_callback(
          option.name, [&option] { option.set(""); }, option.help);
      continue;
    }
    const auto set_all = [&option](const CLI::results_t& values) {
      try {
        for (const std::string& marked : values) {
          const std::string value = unmarked(marked);
          if (value.empty() && option.value_name != may_be_empty)
            throw UsageError("the value is empty");
          option.set(value);
        }
      } catch (const UsageError& error) {
        throw UsageError(option.name.substr(0, option.name.find(',')) + ": " + error.what());
      }
      return true;
    };
    app.add_option(option.name, set_all, option.help)
        ->type_name(option.value_name)
        ->multi_option_policy(option.repeatable ? CLI::MultiOptionPolicy::TakeAll
                                                : CLI::MultiOptionPolicy::TakeLast);
  }
  app.set_version_flag("--version", tool_ + " " MFD_VERSION);
  try {
    app.parse(marked_in_reverse(argc, argv));
    for (std::string& input : common.inputs) input = unmarked(input);
    if (common.threads == 0) common.threads = default_threads();
  } catch (const CLI::CallForHelp&) {
    print_and_exit(app.help(), stdout, exit_done);
  } catch (const CLI::CallForVersion& version) {
    print_and_exit(version.what() + std::string("\n"), stdout, exit_done);
  } catch (const std::runtime_error& error) {
    refuse(error.what());
  }
  if (expects_inputs_ && common.inputs.empty() && isatty(STDIN_FILENO) != 0)
    print_and_exit(app.help(), stderr, exit_usage);
  if (expects_inputs_ && common.inputs.empty()) common.inputs.emplace_back("-");
  common.gzip |= common.output.ends_with(".gz");
  if (common.gzip && common.output == "-" && isatty(STDOUT_FILENO) != 0)
    refuse("-z does not write to a terminal; redirect the output, or use -o");
  common.format_is_default = app.count("--format") == 0;
  return common;
}

void CommandLine::refuse(const std::string& message) const {
  print_and_exit(tool_ + ": " + printable(message) + "; see " + tool_ + " --help\n", stderr,
                 exit_usage);
}

}  // namespace mfd
