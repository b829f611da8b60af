#pragma once

#include <map>

#include "mfd/text/io/line_reader.hpp"
#include "mfd/text/table/table.hpp"
#include "mfd/text/table/table_options.hpp"

namespace mfd {

/// The tables of nodes, subpaths and reads that go with a table of edges. Once they are read, any
/// thread may add their rows to a graph.
class SideTables {
 public:
  /// What a grouped table of edges has named.
  struct Known {
    std::function<bool(std::string_view)> is_graph;
    std::function<bool(std::string_view)> is_node;
  };

  struct NodeEntry {
    Place place;
    NodeRow row;
    /// If the row could not be read.
    std::optional<ParseError> fault;
  };
  /// A run of nodes: a subpath, or so many reads.
  struct RunEntry {
    Place place;
    Fields nodes;
    Flow count;
  };
  struct RunKind {
    bool are_reads;
    /// In its read paths, a step that is no edge is a flaw, and no gap.
    bool are_isoquant;

    std::string plural() const { return are_reads ? "reads" : "subpaths"; }
  };

  /// Rows go to the graph that their group names, or else to each that has their first node.
  template <typename Entry>
  struct Rows {
    bool have_groups = false;
    std::vector<Entry> entries;
    std::map<std::string_view, std::vector<std::size_t>> by_key;

    /// All of them, for a graph that is no group.
    std::vector<const Entry*> of(const RowBuilder& graph, std::string_view group) const;
  };

  struct Runs : Rows<RunEntry> {
    RunKind kind;
  };

  /// Each table's text and warnings go to a record of its own, which names its file. `known` is
  /// null unless the edges are grouped. Throws ParseError and FileError.
  void read_nodes(LineReader& lines, Record& file, const TableOptions& options, const Known* known);
  void read_runs(LineReader& lines, Record& file, const TableOptions& options, const Known* known,
                 RunKind kind);

  bool has_nodes() const { return !nodes_.entries.empty(); }
  const Rows<NodeEntry>& nodes() const { return nodes_; }
  const std::vector<Runs>& runs() const { return runs_; }

  void add_warnings(Record& record) const;
  /// Throws ParseError.
  void add_nodes(RowBuilder& graph, std::string_view group) const;
  /// A run is cut where it leaves the graph, with a warning. Throws ParseError past the limit.
  void add_runs(RowBuilder& graph, std::string_view group) const;

 private:
  Rows<NodeEntry> nodes_;
  std::vector<Runs> runs_;
  std::vector<Diagnostic> warnings_;
};

/// How mfd-import was told to read a table that is not grouped.
struct TableRequest {
  ColumnChoice choice;
  SideTables sides;
  /// The file's name, and the index of its first record.
  std::string name;
  std::uint64_t first_index;

  /// A table's first `#` line is a comment, unless it is plainly a graph's header.
  void name_after_file(Record& record) const;
};

}  // namespace mfd
