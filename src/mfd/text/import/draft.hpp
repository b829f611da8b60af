#pragma once

#include <functional>
#include <memory>

#include "mfd/text/table/row_builder.hpp"

namespace mfd {

/// The text that the names in an imported file's graphs point into, and the warnings about that
/// file.
using ImportedFile = std::shared_ptr<Record>;

/// A graph of another program's while it is being built. A fault makes it invalid, but the rest of
/// it is still taken, so that it can be passed on as text.
class Draft {
 public:
  /// `keys` are `key=value ` words for the header.
  Draft(ImportedFile file, std::string_view name, Place place, std::string_view keys = {});
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() = default;

  RowBuilder& builder() { return builder_; }
  Record& record() { return record_; }

  /// Calls `build`, and notes the fault that it may throw.
  template <typename Build>
  void attempt(const Build& build) {
    try {
      build();
    } catch (const ParseError& fault) {
      fail(fault);
    }
  }
  /// The first fault is the one that is named. `line` is the text that was not taken.
  void fail(const ParseError& fault, std::string_view line = {});
  /// Fails a graph that passes the limit on edges, and drops what was taken of it.
  void refuse_as_too_large(Place place);
  bool has_failed() const { return fault_.has_value(); }
  bool is_too_large() const { return is_too_large_; }
  /// Takes over the file's warnings and notes.
  void speak_for_file();

  /// Makes the problem, which is worth doing on any thread, and moves the record out.
  void finish(std::uint64_t index, Record& record);

 private:
  ImportedFile file_;
  Record record_;
  RowBuilder builder_;
  std::optional<ParseError> fault_;
  std::string lines_left_out_;
  /// The first warnings, which hold even if the graph is invalid.
  std::size_t said_for_file_ = 0;
  bool is_too_large_ = false;
};

/// Gives the next draft, or null after the last.
using Drafts = std::function<std::shared_ptr<Draft>()>;

/// Bad lines that belong to no known graph. Together they make one invalid record.
class StrayLines {
 public:
  /// Throws FileError past a million.
  void add(const ParseError& fault);
  bool is_empty() const { return !first_; }
  /// Null if there are none, and after the first call.
  std::shared_ptr<Draft> take_draft(const ImportedFile& file, std::string_view name);

 private:
  std::size_t count_ = 0;
  std::optional<ParseError> first_;
};

}  // namespace mfd
