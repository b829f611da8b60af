#include "mfd/reads/splice/sample_sheet.hpp"

#include <algorithm>
#include <filesystem>
#include <limits>

#include "mfd/core/base/escape.hpp"
#include "mfd/core/base/text.hpp"
#include "mfd/core/graph/input_graph.hpp"
#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {
namespace {

namespace fs = std::filesystem;

struct SheetColumns {
  std::size_t name = 0;
  /// For each column that has a title, whether it holds files. All further columns do.
  std::vector<bool> has_files = {false};
};

std::optional<SheetColumns> titled_columns(const Fields& cells) {
  std::vector<std::string> keys;
  SheetColumns columns{0, {}};
  for (const std::string_view cell : cells) {
    std::string& key = keys.emplace_back(lower_case(cell));
    std::erase_if(key, [](char c) { return c == '_' || c == ' ' || c == '#' || is_digit(c); });
    columns.has_files.push_back(
        is_among(key, "|file|files|filename|path|bam|bams|bamfile|cram|alignments|"));
  }
  if (std::ranges::count(columns.has_files, true) == 0) return {};
  for (const char* title : {"sample", "samples", "samplename", "sampleid", "name", "names", "id"}) {
    columns.name = std::ranges::find(keys, title) - keys.begin();
    if (columns.name < keys.size()) return columns;
  }
  return {};
}

Fields cells_of(std::string_view content, std::forward_list<std::string>& storage) {
  for (const char separator : {'\t', ',', ';'}) {
    if (Fields cells = fields_of(content, separator, storage); cells.size() > 1) return cells;
  }
  return fields_of(content, ' ', storage);
}

}  // namespace

void SampleSheet::add(std::string_view name, std::string file) {
  // A line break in a name would break the stream.
  const std::string shown = printable(name);
  const auto sample = static_cast<std::size_t>(std::ranges::find(names, shown) - names.begin());
  if (sample > std::numeric_limits<SampleId>::max())
    throw FileError("the samples pass the limit of 65,536; split the experiment");
  if (sample == names.size()) names.push_back(shown);
  samples.push_back(sample);
  files.push_back(std::move(file));
}

SampleSheet SampleSheet::of_files(const std::vector<std::string>& paths) {
  SampleSheet sheet;
  for (const std::string& path : paths) {
    fs::path name = fs::path(path == "-" ? "stdin" : path).filename();
    if (name.extension() == ".gz") name = name.stem();
    if (is_among(lower_case(name.extension().string()), "|.bam|.sam|.cram|")) name = name.stem();
    sheet.add(name.string(), path);
    if (const SampleId sample = sheet.samples.back(); sheet.names.size() < sheet.files.size())
      throw FileError(sheet.files[sample] + " and " + path + " would both be the sample " +
                      quoted_excerpt(sheet.names[sample]) +
                      "; give them names with --sample-sheet");
  }
  return sheet;
}

SampleSheet SampleSheet::read(LineReader& lines, const std::string& path) {
  SampleSheet sheet;
  SheetColumns columns;
  std::forward_list<std::string> storage;
  const auto refuse = [&](const std::string& cause) {
    return FileError(path + ':' + std::to_string(lines.number()) + ": " + cause +
                     "; write a sample's name and its file in each row, or give the columns the "
                     "titles sample and file");
  };
  while (const std::optional<std::string_view> line = lines.next()) {
    const std::string_view content = line_content(*line);
    if (content.empty()) continue;
    const Fields cells = cells_of(content, storage);
    const std::optional<SheetColumns> titled =
        sheet.files.empty() ? titled_columns(cells) : std::nullopt;
    if (titled) columns = *titled;
    if (titled || content.starts_with('#')) continue;

    const std::size_t before = sheet.files.size();
    const bool has_name = columns.name < cells.size() && !cells[columns.name].empty();
    for (std::size_t column = 0; has_name && column < cells.size(); ++column) {
      const std::string_view cell = cells[column];
      if (cell.empty() || (column < columns.has_files.size() && !columns.has_files[column]))
        continue;
      std::error_code ignored;
      const fs::path file = fs::exists(cell, ignored) ? cell : fs::path(path).parent_path() / cell;
      if (!fs::exists(file, ignored)) throw refuse("there is no file " + quoted_excerpt(cell));
      sheet.add(cells[columns.name], file);
    }
    if (sheet.files.size() == before) throw refuse("the row lacks a name or a file");
  }
  if (sheet.files.empty())
    throw FileError(path + ": names no sample; write a sample's name and its file in each row");
  return sheet;
}

}  // namespace mfd
