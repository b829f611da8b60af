#include "mfd/cli/filter/console.hpp"

#include <sys/ioctl.h>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/descriptor.hpp"
#include "mfd/core/base/escape.hpp"

namespace mfd {
namespace {

using namespace std::chrono_literals;

constexpr std::uint64_t most_shown = 10;
constexpr std::string_view erase_line = "\r\033[K";

std::string seconds_text(Console::Clock::duration time) {
  return decimal_text(time / 10ms, 2) + " s";
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Console::Console(std::string tool, bool quiet)
    : tool_(std::move(tool)), interactive_(!quiet && isatty(STDERR_FILENO) != 0) {}

void Console::print(const std::string& message) {
  const std::string_view prefix = std::exchange(line_drawn_, false) ? erase_line : "";
  write_all(STDERR_FILENO, std::string(prefix) + tool_ + ": " + printable(message) + '\n');
}

void Console::report(Diagnostic::Level level, const std::string& message) {
  const std::lock_guard lock(mutex_);
  if (++reported_[static_cast<std::size_t>(level)] <= most_shown) print(message);
}

void Console::say(const std::string& message) {
  const std::lock_guard lock(mutex_);
  print(message);
}

void Console::count_graphs(std::uint64_t graphs) { show_count(graphs, " graphs, "); }
void Console::count_reads(std::uint64_t reads) { show_count(reads, " reads, "); }

void Console::show_count(std::uint64_t count, std::string_view what) {
  if (!interactive_) return;
  const std::lock_guard lock(mutex_);
  // Reads say more of the progress than the graphs that come of them.
  if (counted_ == " reads, " && what != counted_) return;
  count_ = count;
  counted_ = what;
  draw(Clock::now());
}

void Console::note_slow(const Record& record, Clock::time_point since) {
  if (!interactive_) return;
  const Clock::time_point now = Clock::now();
  const std::lock_guard lock(mutex_);
  if (now - since > 200ms && (slowest_.empty() || since < slowest_since_)) {
    slowest_ = "graph " + std::to_string(record.origin.index) + " " + quoted_excerpt(record.name());
    slowest_since_ = since;
  }
  draw(now);
}

void Console::draw(Clock::time_point now) {
  if (now - last_drawn_ < 250ms) return;
  last_drawn_ = now;
  std::string line = tool_ + ": " + std::to_string(count_) + std::string(counted_) +
                     std::to_string(count_ * 1000 / ((now - start_) / 1ms)) + "/s";
  if (!slowest_.empty())
    line +=
        ", " + seconds_text(now - slowest_since_) + " on " + printable(std::exchange(slowest_, {}));
  // A line that wrapped could not be erased.
  write_all(STDERR_FILENO, std::string(erase_line) +
                               excerpt(line, std::max<std::size_t>(terminal_width(), 4) - 4));
  line_drawn_ = true;
}

void Console::finish(const Tally& tally) {
  const std::lock_guard lock(mutex_);
  for (const auto& [count, kind] :
       {std::pair(reported_[0], " warnings"), std::pair(reported_[1], " errors")}) {
    if (count > most_shown)
      print(std::to_string(count) + kind + " in all; " + std::to_string(count - most_shown) +
            " more than are shown");
  }
  if (interactive_) print(tally.one_line() + " in " + seconds_text(Clock::now() - start_));
}

}  // namespace mfd
