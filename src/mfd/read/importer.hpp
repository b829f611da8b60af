#pragma once

#include <forward_list>

#include "mfd/io/text_reader.hpp"
#include "mfd/read/draft.hpp"
#include "mfd/read/import_options.hpp"
#include "mfd/read/sheet.hpp"

namespace mfd {

/// Reads other programs' files. Their lines come in any order, so each file is read whole. It must
/// outlive the drafts, and throws FileError for a file of which nothing can be used.
class Importer {
 public:
  explicit Importer(ImportOptions options) : options_(std::move(options)) {}

  std::vector<std::string> second_files() const;

  /// False for graph files and streams, which need no import.
  bool takes(std::string_view start) const;
  /// `text` is what the reader has given so far.
  Drafts read_file(const std::string& name, std::string text, TextReader& reader);
  /// One of IsoQuant's folders, or all below this one.
  Drafts read_folder(const std::string& path);

 private:
  TextFile load(const std::string& path);
  Drafts read_intron_graph(const std::string& folder, const std::string& name);

  ImportOptions options_;
  std::forward_list<std::string> file_names_;
};

}  // namespace mfd
