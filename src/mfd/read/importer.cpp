#include "mfd/read/importer.hpp"

#include <filesystem>
#include <set>

#include "mfd/read/any_table.hpp"
#include "mfd/read/assembly.hpp"
#include "mfd/read/formats.hpp"

namespace mfd {
namespace {

namespace fs = std::filesystem;

/// A file that breaks off may lack lines of any of its graphs, so none is used.
void read_rest(TextReader& reader, std::string& text) {
  try {
    while (reader.pull(text, -1) != Pull::end) {
      if (text.size() > max_record_bytes)
        throw FileError("the file passes the limit of 4 GiB; split it");
    }
  } catch (const BrokenInput& error) {
    throw FileError(error.what());
  }
}

std::string stem_of(fs::path path) {
  if (path.extension() == ".gz") path.replace_extension();
  return path.stem();
}

/// Empty if the folder has no such table.
std::string find_table(const fs::path& folder, const std::string& name) {
  for (const fs::path& path : {folder / name, folder / (name + ".gz")}) {
    if (std::error_code ignored; fs::exists(path, ignored)) return path;
  }
  return {};
}

bool is_intron_graph(const fs::path& folder) {
  return !find_table(folder, "vertices.tsv").empty() || !find_table(folder, "edges.tsv").empty();
}

}  // namespace

std::vector<std::string> Importer::second_files() const {
  std::vector<std::string> paths{options_.nodes_file, options_.subpaths_file};
  std::erase(paths, "");
  return paths;
}

bool Importer::takes(std::string_view start) const {
  const TextFormat format = format_of(start);
  return format == TextFormat::other ? options_.describes_table() : format != TextFormat::stream;
}

TextFile Importer::load(const std::string& path) {
  if (path.empty()) return {};
  TextFile file{file_names_.emplace_front(path), {}};
  try {
    TextReader reader(path, refuse_other_binary);
    read_rest(reader, file.text);
  } catch (const FileError& error) {
    throw FileError(path + ": " + error.what());
  }
  return file;
}

Drafts Importer::read_file(const std::string& name, std::string text, TextReader& reader) {
  const TextFormat format = format_of(text);
  if (format != TextFormat::other && options_.describes_table())
    throw FileError(
        "is an assembler's graph; --columns, --group-by, --subpaths and --node-weights are for "
        "tables");
  read_rest(reader, text);
  if (format == TextFormat::other)
    return read_tables({{}, std::move(text)}, load(options_.nodes_file),
                       load(options_.subpaths_file), options_, stem_of(name));
  return draft_components((format == TextFormat::gfa ? read_gfa : read_bcalm)(text, options_),
                          options_, stem_of(name));
}

Drafts Importer::read_intron_graph(const std::string& folder, const std::string& name) {
  const auto table = [&](const std::string& file) {
    const std::string path = find_table(folder, file);
    return load(path.empty() ? (fs::path(folder) / file).string() : path);
  };
  try {
    return read_tables(table("edges.tsv"), table("vertices.tsv"),
                       load(find_table(folder, "read_subpaths.tsv")), options_, name);
  } catch (const FileError& error) {
    const Place place{file_names_.emplace_front(folder)};
    Drafts drafts;
    drafts.emplace_back(name, place).fail(place, error.what());
    return drafts;
  }
}

Drafts Importer::read_folder(const std::string& path) {
  if (options_.describes_table())
    throw FileError(
        "is a directory; --columns, --group-by, --subpaths and --node-weights are for tables");
  std::set<fs::path> folders;
  Drafts drafts;
  try {
    if (is_intron_graph(path)) return read_intron_graph(path, fs::canonical(path).filename());
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
      if (is_intron_graph(entry)) folders.insert(entry);
    }
  } catch (const fs::filesystem_error& error) {
    throw FileError("cannot read " + error.path1().string() + ": " + error.code().message());
  }
  if (folders.empty())
    throw FileError(
        "no folder in it has IsoQuant's vertices.tsv and edges.tsv; name the files to read");
  for (const fs::path& folder : folders)
    std::ranges::move(read_intron_graph(folder, folder.filename()), std::back_inserter(drafts));
  return drafts;
}

}  // namespace mfd
