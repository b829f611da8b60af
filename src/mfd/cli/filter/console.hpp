#pragma once

#include <array>
#include <chrono>
#include <mutex>
#include <string>

#include "mfd/text/export/tally.hpp"

namespace mfd {

/// All that goes to stderr: messages, and on a terminal the progress line and the summary.
/// Any thread may call it.
class Console {
 public:
  using Clock = std::chrono::steady_clock;

  Console(std::string tool, bool quiet);

  /// A message about one graph. Only the first few of each level are shown.
  void report(Diagnostic::Level level, const std::string& message);
  /// A message that is always shown.
  void say(const std::string& message);

  void count_graphs(std::uint64_t graphs);
  void count_reads(std::uint64_t reads);
  /// The record has been worked on since `since`, and is not done.
  void note_slow(const Record& record, Clock::time_point since);

  void finish(const Tally& tally);

 private:
  void print(const std::string& message);
  void show_count(std::uint64_t count, std::string_view what);
  void draw(Clock::time_point now);

  std::mutex mutex_;
  std::string tool_;
  bool interactive_;
  bool line_drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_drawn_ = start_;
  std::uint64_t count_ = 0;
  std::string_view counted_ = " graphs, ";
  std::array<std::uint64_t, 2> reported_{};
  /// The graph that has taken longest among those heard from since the last drawing.
  std::string slowest_;
  Clock::time_point slowest_since_;
};

}  // namespace mfd
