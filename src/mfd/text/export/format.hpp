#pragma once

#include <array>
#include <string>

#include "mfd/core/model/record.hpp"

namespace mfd {

class Tally;

/// A way to write records. The file export/NAME.cpp defines `NAME_format`.
struct Format {
  /// Throws Unsupported, and appends nothing, if the format cannot hold the record.
  void (*append)(std::string& text, const Record& record);
  /// Ends of file names that suggest it.
  std::array<std::string_view, 2> suffixes = {};
  /// What goes before the first record, and after the last.
  std::string_view preamble = {};
  std::string (*conclusion)(const Tally& tally) = nullptr;
  /// If set, the text of all records is held back, and this makes the output of it. It is not
  /// called after an error, so that no table looks whole that is not.
  std::string (*gather)(std::string_view all) = nullptr;
  /// Whether a record without paths looks like one that needs none.
  bool hides_status = false;
  bool shows_safe_paths = false;
  /// Whether it is a list of paths that still makes sense without some of them.
  bool lists_paths = false;
  /// Whether its text has the marks of UniqueNames.
  bool marks_names = false;
  /// Adds warnings about what it has written of the record.
  void (*warn)(Record& record) = nullptr;
  /// Whether only mfd-view offers it.
  bool for_view = false;
};

}  // namespace mfd
