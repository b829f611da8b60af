#pragma once

#include <string>
#include <vector>

#include "mfd/reads/splice/alignment.hpp"
#include "mfd/text/io/line_reader.hpp"

namespace mfd {

/// The samples of an experiment, and the files of their alignments. All that makes one throws
/// FileError.
struct SampleSheet {
  /// Each file is a sample, with the file's name less its folder and its ending.
  static SampleSheet of_files(const std::vector<std::string>& paths);
  /// Reads rows of a name and its files. The rows of one name are its lanes.
  static SampleSheet read(LineReader& lines, const std::string& path);

  std::vector<std::string> names;
  std::vector<std::string> files;
  /// For each file.
  std::vector<SampleId> samples;

 private:
  void add(std::string_view name, std::string file);
};

}  // namespace mfd
