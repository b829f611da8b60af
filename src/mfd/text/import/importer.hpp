#pragma once

#include <forward_list>
#include <string>
#include <vector>

#include "mfd/text/import/draft.hpp"
#include "mfd/text/import/import_options.hpp"
#include "mfd/text/table/side_tables.hpp"

namespace mfd {

/// Reads other programs' files. It must outlive their records, and throws FileError for a file of
/// which nothing can be used.
class Importer {
 public:
  /// What becomes of a file.
  struct Reading {
    /// Set if the file has been read whole, as its lines come in any order.
    Drafts drafts = {};
    /// Without drafts, the file is read as by any other tool, but by this request if it is set.
    const TableRequest* request = nullptr;
    /// An error, though the file is passed on.
    std::string complaint = {};
  };

  /// Opens the file of a path. Its source may throw BrokenInput.
  using Opener = std::function<LineReader::Source(const std::string&)>;
  static LineReader::Source open_file(const std::string& path);

  explicit Importer(ImportOptions options, Opener open = open_file)
      : options_(std::move(options)), open_(std::move(open)) {}

  std::vector<std::string> second_files() const;
  /// The tables that read_folder() reads; none if the path is no folder that it can read.
  static std::vector<std::string> tables_below(const std::string& path);

  /// `start` is enough of the file to show its format, and `rest` gives what follows. `start` is
  /// left as it is unless there are drafts. `first_index` is that of the file's first record.
  Reading read_file(const std::string& path, std::string& start, const LineReader::Source& rest,
                    std::uint64_t first_index);
  /// One of IsoQuant's folders, or all below this one.
  Drafts read_folder(const std::string& path);

 private:
  enum class Input : std::uint8_t { stream, graphs, table, gfa, unitigs, fastg, isoquant };

  /// Names the first option that does not suit the input; empty if all do.
  std::string find_unsuited(Input input) const;
  Drafts read_whole(Input input, const std::string& name, std::string start,
                    const LineReader::Source& rest);
  std::shared_ptr<Draft> read_intron_graph(const std::string& folder, const std::string& name);

  struct SideFiles {
    std::string nodes;
    std::string subpaths;
    std::string reads;
    bool are_isoquant = false;
  };
  SideFiles given_sides() const {
    return {options_.nodes_file, options_.subpaths_file, options_.reads_file};
  }
  /// Their text goes to the `owner`.
  void read_sides(SideTables& sides, const SideFiles& files, const SideTables::Known* known,
                  Record& owner);
  /// Calls `read` with the file's lines, and puts its path before any fault.
  void read_table(const std::string& path, Record& owner,
                  const std::function<void(LineReader&, Record&)>& read);

  ImportOptions options_;
  Opener open_;
  std::forward_list<TableRequest> requests_;
  /// The text of their side tables.
  Record owner_;
};

}  // namespace mfd
