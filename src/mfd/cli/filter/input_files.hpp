#pragma once

#include <functional>
#include <optional>

#include "mfd/cli/filter/console.hpp"
#include "mfd/text/import/importer.hpp"
#include "mfd/text/io/text_reader.hpp"
#include "mfd/text/stream/splitter.hpp"

namespace mfd {

/// The records of several files, one after the other. A file that cannot be read is reported and
/// skipped; one that breaks off ends in a record that says so.
class InputFiles {
 public:
  /// `on_stall` is called a few times a second while a pipe brings nothing. `importer` may be null.
  InputFiles(std::vector<std::string> paths, Splitter::Content content, Console& console,
             std::function<void()> on_stall, Importer* importer)
      : paths_(std::move(paths)),
        content_(content),
        console_(console),
        on_stall_(std::move(on_stall)),
        importer_(importer) {}

  /// The records that are complete, at least one, all from one file. False at the end.
  bool next(Batch& batch);

  /// The name of the last batch's file, for messages.
  const std::string& name() const { return name_; }
  bool saw_errors() const { return saw_errors_; }

 private:
  bool take_drafts(Batch& batch);
  void report(const std::string& error);
  void open_next();
  void read_more();
  void look_at_start();

  std::vector<std::string> paths_;
  Splitter::Content content_;
  Console& console_;
  std::function<void()> on_stall_;
  Importer* importer_;
  /// The importer has yet to say whether the file is one of its own.
  bool is_undecided_ = false;
  Drafts drafts_;
  const TableRequest* request_ = nullptr;
  std::size_t next_path_ = 0;
  std::string name_;
  std::optional<TextReader> reader_;
  Splitter splitter_{0};
  bool saw_errors_ = false;
};

}  // namespace mfd
