#include "mfd/text/import/importer.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "mfd/text/import/assembly.hpp"
#include "mfd/text/import/grouped_table.hpp"
#include "mfd/text/io/text_reader.hpp"
#include "mfd/text/stream/input_formats.hpp"
#include "mfd/text/table/quoted_lines.hpp"

namespace mfd {
namespace {

namespace fs = std::filesystem;

std::string with_line(const ParseError& fault) {
  return "line " + std::to_string(fault.place.line) + ": " + fault.what();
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

/// The folder if it is one of IsoQuant's, and else those below it. Throws fs::filesystem_error.
std::vector<fs::path> find_intron_graphs(const fs::path& folder) {
  if (is_intron_graph(folder)) return {folder};
  std::vector<fs::path> found;
  std::copy_if(fs::recursive_directory_iterator(folder), {}, std::back_inserter(found),
               is_intron_graph);
  return found;
}

}  // namespace

std::vector<std::string> Importer::second_files() const {
  std::vector<std::string> paths{options_.nodes_file, options_.subpaths_file, options_.reads_file};
  std::erase(paths, "");
  return paths;
}

std::vector<std::string> Importer::tables_below(const std::string& path) {
  std::vector<std::string> tables;
  try {
    for (const fs::path& folder : find_intron_graphs(path)) {
      for (const char* name : {"vertices.tsv", "edges.tsv", "read_subpaths.tsv"})
        tables.push_back(find_table(folder, name));
    }
  } catch (const fs::filesystem_error&) {  // it is a file, or read_folder() reports the fault
  }
  std::erase(tables, "");
  return tables;
}

LineReader::Source Importer::open_file(const std::string& path) {
  return [reader = std::make_shared<TextReader>(path, refuse_other_binary)](std::string& text) {
    return reader->pull(text, -1) != Pull::end;
  };
}

std::string Importer::find_unsuited(Input input) const {
  constexpr std::array names{"a stream",   "a graph file or a table", "a table",
                             "a GFA file", "a file of unitigs",       "a FASTG file",
                             "a directory"};
  const bool is_table = input == Input::table;
  const bool has_tags = input == Input::gfa || input == Input::unitigs;
  const bool has_counts = input == Input::isoquant ||
                          (is_table && !(options_.subpaths_file + options_.reads_file).empty());
  constexpr const char* counted = "IsoQuant's folders, or with --subpaths or --reads";
  struct Rule {
    const char* option;
    bool is_given;
    bool suits;
    const char* inputs;
  };
  for (const Rule& rule :
       {Rule{"--columns", !options_.choice.columns.empty(), is_table, "tables"},
        Rule{"--group-by", !options_.choice.group.empty(), is_table, "tables"},
        Rule{"--node-weights", !options_.nodes_file.empty(), is_table, "tables"},
        Rule{"--subpaths", !options_.subpaths_file.empty(), is_table, "tables"},
        Rule{"--reads", !options_.reads_file.empty(), is_table,
             "tables (see also mfd-thread and --paths-as-reads)"},
        Rule{"--paths-as-reads", options_.takes_paths_as_reads, input == Input::isoquant,
             "IsoQuant's folders"},
        Rule{"--min-reads", options_.least_reads.has_value(), has_counts, counted},
        Rule{"--full-length", options_.needs_full_length, has_counts, counted},
        Rule{"--coverage-tag", !options_.coverage_tag.empty(), has_tags, "GFA and unitigs"},
        Rule{"--count-unit", options_.count_unit.has_value(), has_tags, "GFA and unitigs"},
        Rule{"--open-at", !options_.openings.empty(), has_tags || input == Input::fastg,
             "assemblers' graphs"},
        Rule{"--p-lines", options_.takes_p_lines, input == Input::gfa, "GFA"}}) {
    if (rule.is_given && !rule.suits)
      return std::string("is ") + names[static_cast<std::size_t>(input)] + ", and " + rule.option +
             " is for " + rule.inputs + "; drop the option";
  }
  return {};
}

void Importer::read_table(const std::string& path, Record& owner,
                          const std::function<void(LineReader&, Record&)>& read) {
  if (path.empty()) return;
  Record file;
  file.origin.place.file = owner.own(path == "-" ? "stdin" : path);
  const auto refuse = [&](const std::string& cause) {
    throw FileError(std::string(file.origin.place.file) + ": " + cause);
  };
  try {
    LineReader lines({}, open_(path), owner.owned);
    join_quoted_lines(lines, file);
    read(lines, file);
  } catch (const ParseError& fault) {
    refuse(with_line(fault));
  } catch (const std::runtime_error& error) {
    refuse(error.what());
  }
  owner.owned.splice_after(owner.owned.before_begin(), file.owned);
}

void Importer::read_sides(SideTables& sides, const SideFiles& files, const SideTables::Known* known,
                          Record& owner) {
  read_table(files.nodes, owner, [&](LineReader& lines, Record& file) {
    sides.read_nodes(lines, file, options_, known);
  });
  read_table(files.subpaths, owner, [&](LineReader& lines, Record& file) {
    sides.read_runs(lines, file, options_, known, {false, files.are_isoquant});
  });
  read_table(files.reads, owner, [&](LineReader& lines, Record& file) {
    sides.read_runs(lines, file, options_, known, {true, files.are_isoquant});
  });
}

Importer::Reading Importer::read_file(const std::string& path, std::string& start,
                                      const LineReader::Source& rest, std::uint64_t first_index) {
  constexpr std::array inputs{Input::stream, Input::gfa, Input::unitigs, Input::fastg,
                              Input::graphs};
  Input input = inputs[static_cast<std::size_t>(format_of(start))];
  if (input == Input::graphs && options_.describes_table()) input = Input::table;
  const std::string unsuited = find_unsuited(input);
  if (input == Input::stream || input == Input::graphs) return {.complaint = unsuited};
  if (!unsuited.empty()) throw FileError(unsuited);
  options_.choice.needs_weights = options_.nodes_file.empty();
  if (input != Input::table || !options_.choice.group.empty() ||
      start.find_first_not_of('\n') == npos)
    return {read_whole(input, stem_of(path), std::exchange(start, {}), rest)};
  TableRequest& request =
      requests_.emplace_front(TableRequest{options_.choice, {}, stem_of(path), first_index});
  read_sides(request.sides, given_sides(), nullptr, owner_);
  return {.request = &request};
}

// A file that breaks off may lack lines of any of its graphs, so none is used. Other bytes after
// whole text cost no graph.
Drafts Importer::read_whole(Input input, const std::string& name, std::string start,
                            const LineReader::Source& rest) {
  const auto file = std::make_shared<Record>();
  std::shared_ptr<Draft> last;
  LineReader lines(
      std::move(start),
      [&](std::string& text) {
        try {
          return rest(text);
        } catch (const TrailingBytes& error) {
          (last = std::make_shared<Draft>(file, name, Place()))->fail({{}, error.what()});
          return false;
        } catch (const BrokenInput& error) {
          throw FileError(error.what());
        }
      },
      file->owned);
  Drafts drafts;
  try {
    const auto read_assembly = input == Input::gfa       ? read_gfa
                               : input == Input::unitigs ? read_unitigs
                                                         : read_fastg;
    drafts = input != Input::table
                 ? draft_components(read_assembly(lines, file, options_), options_, name)
                 : read_grouped_table(lines, file, options_.choice, name,
                                      [&](SideTables& sides, const SideTables::Known* known) {
                                        read_sides(sides, given_sides(), known, *file);
                                      });
  } catch (const ParseError& fault) {
    throw FileError(with_line(fault));
  }
  return [drafts, last]() mutable {
    const std::shared_ptr<Draft> next = drafts();
    return next ? next : std::exchange(last, nullptr);
  };
}

std::shared_ptr<Draft> Importer::read_intron_graph(const std::string& folder,
                                                   const std::string& name) {
  const auto needed = [&](const std::string& table) {
    const std::string path = find_table(folder, table);
    return path.empty() ? (fs::path(folder) / table).string() : path;
  };
  const auto file = std::make_shared<Record>();
  try {
    SideFiles files{needed("vertices.tsv"), find_table(folder, "read_subpaths.tsv"), {}, true};
    if (options_.takes_paths_as_reads) std::swap(files.subpaths, files.reads);
    file->origin.place.file = file->own(needed("edges.tsv"));
    LineReader lines({}, open_(needed("edges.tsv")), file->owned);
    return read_grouped_table(lines, file, {.needs_weights = false}, name,
                              [&](SideTables& sides, const SideTables::Known* known) {
                                read_sides(sides, files, known, *file);
                              })();
  } catch (const std::runtime_error& error) {
    const auto* const fault = dynamic_cast<const ParseError*>(&error);
    const Place place = fault != nullptr ? fault->place : file->origin.place;
    auto draft = std::make_shared<Draft>(file, name, place);
    draft->fail({place, error.what()});
    return draft;
  }
}

Drafts Importer::read_folder(const std::string& path) {
  if (const std::string unsuited = find_unsuited(Input::isoquant); !unsuited.empty())
    throw FileError(unsuited);
  // Each with its name, the last first.
  std::vector<std::pair<fs::path, std::string>> folders;
  try {
    for (const fs::path& folder : find_intron_graphs(path))
      folders.emplace_back(folder, (folder == path ? fs::canonical(path) : folder).filename());
  } catch (const fs::filesystem_error& error) {
    throw FileError("cannot read " + error.path1().string() + ": " + error.code().message());
  }
  if (folders.empty())
    throw FileError(
        "no folder in it has IsoQuant's vertices.tsv and edges.tsv; name the files to read");
  std::ranges::sort(folders, std::greater<>());
  return [this, folders]() mutable -> std::shared_ptr<Draft> {
    if (folders.empty()) return nullptr;
    const auto [folder, name] = std::move(folders.back());
    folders.pop_back();
    return read_intron_graph(folder, name);
  };
}

}  // namespace mfd
