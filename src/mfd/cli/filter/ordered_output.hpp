#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "mfd/cli/filter/command_line.hpp"
#include "mfd/cli/filter/console.hpp"
#include "mfd/text/export/unique_names.hpp"
#include "mfd/text/io/gzip_writer.hpp"
#include "mfd/text/io/output_file.hpp"

namespace mfd {

/// The results of consecutive records.
struct Results {
  /// The first record's place in the order of work, and the number of records.
  std::uint64_t first = 0;
  std::uint64_t count = 0;
  std::string text;
  std::vector<std::pair<Diagnostic::Level, std::string>> messages;
  Tally tally;
};

/// Writes results in input order, each as soon as all before it are in. Any thread may call it.
/// A write that fails ends the process, since other threads may be deep in a long search.
class OrderedOutput {
 public:
  OrderedOutput(const CommonOptions& options, Console& console);

  void submit(Results results);

  /// The input has stalled: lets a reader of gzip have what there is.
  void flush();
  /// Ends the process if the reader of the output has gone.
  void end_if_abandoned();
  [[noreturn]] void abort(const std::string& message);

  /// If no input could be read, a file named by -o does not appear.
  void finish(bool is_input_whole);

  const Tally& tally() const { return tally_; }
  bool saw_errors() const { return saw_errors_; }
  std::size_t waiting_bytes();

 private:
  void write(std::string_view text);
  void write_bytes(std::string_view bytes);
  [[noreturn]] void abort(const WriteError& error);

  const CommonOptions& options_;
  Console& console_;
  std::mutex mutex_;
  OutputFile file_;
  std::optional<GzipWriter> gzip_;
  std::map<std::uint64_t, Results> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::uint64_t next_ = 0;
  Tally tally_;
  UniqueNames names_;
  std::string gathered_;
  bool saw_errors_ = false;
};

}  // namespace mfd
