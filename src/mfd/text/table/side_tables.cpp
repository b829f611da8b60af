#include "mfd/text/table/side_tables.hpp"

#include <algorithm>

#include "mfd/core/base/escape.hpp"
#include "mfd/core/graph/reachability.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/table/node_table.hpp"
#include "mfd/text/table/sections.hpp"

namespace mfd {
namespace {

/// A column's number says nothing about another file.
std::string group_title(const TableOptions& options) {
  return parse_count(options.choice.group) ? "" : options.choice.group;
}

Table open_table(const TableForm& form, LineReader& lines, Record& file) {
  return {find_dialect(form, file, lines.upcoming(), 1), file};
}

/// Where no title has named it: a column such as `gene`, or else the first, if it names a graph.
std::size_t find_group(const Table& table, const SideTables::Known* known, bool may_be_first) {
  if (known == nullptr) return npos;
  const Fields& titles = table.dialect().titles;
  for (std::size_t at = 0; at < titles.size(); ++at) {
    if (is_label_title(titles[at]) && known->is_graph(table.cell(at))) return at;
  }
  if (!may_be_first || !known->is_graph(table.cell(0))) return npos;
  if (!known->is_node(table.cell(0))) return 0;
  if (!known->is_node(table.cell(1))) return npos;
  throw FileError(
      quoted_excerpt(table.cell(0)) +
      " names both a graph and a node; give the tables titles, and --group-by one of them");
}

/// Calls `read` on each row, and `refuse` with what either finds wrong with it.
template <typename Read, typename Refuse>
void for_rows(LineReader& lines, Table& table, const Read& read, const Refuse& refuse) {
  constexpr std::size_t most_faults = 1'000'000;
  std::size_t rows = 0;
  std::size_t faults = 0;
  while (const std::optional<std::string_view> line = lines.next()) {
    const std::string_view content = line_content(*line);
    if (content.empty() || content.starts_with('#')) continue;
    if (lines.is_cut())
      throw FileError("line " + std::to_string(lines.number()) + " passes the limit of 256 MiB");
    if (++rows > max_edges)
      throw FileError("the table passes the limit of " + std::to_string(max_edges) +
                      " rows; split it");
    lines.keep();
    try {
      if (table.read(content, lines.number(), line->find_first_not_of('\t'))) read();
    } catch (const ParseError& fault) {
      if (++faults > most_faults) throw;
      refuse(fault);
    }
  }
}

std::optional<Columns> recognise_runs(const Fields& cells, const std::string& group) {
  const auto simple = find_title(cells, "|pathsimple|");
  const auto path = simple ? simple : find_title(cells, "|path|subpath|subpaths|nodes|");
  if (!path) return {};
  const std::size_t count = find_likely_flow_title(cells).value_or(*path);
  return Columns{*path, *path,        count,
                 count, cells.size(), find_column(cells, group).value_or(npos)};
}

/// The last column may run on, and one cell may hold the whole list.
Fields listed_nodes(const Table& table, std::size_t first, Record& file) {
  Fields nodes(table.cells().begin() + std::min(table.cells().size(), first), table.cells().end());
  if (first + 1 < table.dialect().titles.size() && !nodes.empty()) nodes = {nodes.front()};
  if (nodes.size() == 1)
    split_fields(nodes[0], nodes[0].find(',') != npos ? ',' : ' ', nodes, file.owned);
  // As Python writes a list.
  const bool is_listed = !nodes.empty() && nodes.front().starts_with('[') &&
                         nodes.back().ends_with(']') && !nodes.front().ends_with(']');
  for (std::string_view& node : nodes) {
    while (is_listed && node.find_first_of("['") == 0) node.remove_prefix(1);
    if (is_listed) node = node.substr(0, node.find_first_of("']"));
  }
  std::erase(nodes, "");
  return nodes;
}

/// Adds the pieces of subpaths or reads that lie in the graph.
class RunCutter {
 public:
  RunCutter(RowBuilder& graph, SideTables::RunKind kind)
      : graph_(graph),
        input_(graph.record().instance.input),
        edges_(input_.given_edges()),
        extras_(input_),
        kind_(kind) {}

  void add(const SideTables::RunEntry& entry) {
    NodeList piece;
    std::string flaw;
    const auto end_piece = [&] {
      if (kind_.are_reads && !piece.empty()) graph_.add_reads({entry.count, piece}, entry.place);
      if (!kind_.are_reads && piece.size() > 1) graph_.add_subpath(piece, entry.place);
      piece.clear();
    };
    for (const std::string_view name : entry.nodes) {
      const NodeId node = graph_.names().find(name);
      if (node == none && kind_.are_reads && is_gap_mark(name)) {
        if (!piece.empty()) piece.push_back(ReadClass::gap);
        continue;
      }
      if (node == none) {
        flaw = quoted_excerpt(name) + " is no node" +
               (entry.nodes.size() == 1 ? "; put commas or blanks between the nodes" : "");
        end_piece();
        continue;
      }
      if (!piece.empty() && piece.back() != ReadClass::gap && !can_step(piece.back(), node)) {
        flaw = input_.describe_nodes({piece.back(), node}) + " is no edge";
        end_piece();
      }
      piece.push_back(node);
    }
    end_piece();
    if (!flaw.empty() && flawed_++ == 0)
      std::tie(first_flaw_, first_place_) = std::pair(flaw, entry.place);
  }

  void warn() {
    if (flawed_ == 0) return;
    graph_.record().warn(
        std::string(kind_.are_reads ? "a read" : "a subpath") +
            " is cut where it leaves the graph: " + first_flaw_ +
            (flawed_ > 1 ? "; so are " + std::to_string(flawed_ - 1) + " more" : ""),
        first_place_);
  }

 private:
  bool can_step(NodeId tail, NodeId head) {
    if (!edges_.between(tail, head).empty()) return true;
    const bool have_weights =
        extras_.find(Role::node, tail) != none && extras_.find(Role::node, head) != none;
    if (kind_.are_isoquant || !(kind_.are_reads || have_weights)) return false;
    if (!reachability_) reachability_.emplace(input_);
    const auto [known, is_new] = gaps_.try_emplace({tail, head});
    if (is_new) known->second = reachability_->has_detour(tail, head).value_or(true);
    return known->second;
  }

  RowBuilder& graph_;
  const InputGraph& input_;
  EdgeFinder edges_;
  ExtraFinder extras_;
  SideTables::RunKind kind_;
  std::optional<Reachability> reachability_;
  /// Whether a path can fill each.
  std::map<std::pair<NodeId, NodeId>, bool> gaps_;
  std::size_t flawed_ = 0;
  std::string first_flaw_;
  Place first_place_;
};

}  // namespace

template <typename Entry>
std::vector<const Entry*> SideTables::Rows<Entry>::of(const RowBuilder& graph,
                                                      std::string_view group) const {
  std::vector<const Entry*> found;
  if (group.empty()) {
    for (const Entry& entry : entries) found.push_back(&entry);
    return found;
  }
  for (const std::string_view key :
       have_groups ? std::span<const std::string_view>(&group, 1) : graph.names().names()) {
    const auto listed = by_key.find(key);
    if (listed == by_key.end()) continue;
    for (const std::size_t at : listed->second) found.push_back(&entries[at]);
  }
  std::ranges::sort(found);
  return found;
}

void SideTables::read_nodes(LineReader& lines, Record& file, const TableOptions& options,
                            const Known* known) {
  const std::string title = group_title(options);
  Table table = open_table(
      {.recognise = [&](const Fields& cells) { return NodeColumns::recognise(cells, title); }},
      lines, file);
  std::size_t group = table.dialect().columns.value_or(Columns{}).group;
  std::optional<NodeColumns> columns;
  const auto add = [&](NodeRow row, std::optional<ParseError> fault) {
    if (known != nullptr)
      nodes_.by_key[table.cell(group != npos ? group
                               : columns     ? columns->name()
                                             : 0)]
          .push_back(nodes_.entries.size());
    nodes_.entries.push_back({table.place(), std::move(row), std::move(fault)});
  };
  const auto read = [&] {
    if (!columns) {
      if (group == npos) group = find_group(table, known, table.cells().size() > 2);
      columns.emplace(table.dialect().titles, group);
      if (table.dialect().titles.empty() && !columns->reads(table.cells().size() - 1))
        file.warn(
            "without titles the columns are read as name, weight and length, and the others not at "
            "all; give them titles",
            table.place());
    }
    add(columns->read(table), {});
  };
  if (!table.dialect().titles.empty())
    NodeColumns(table.dialect().titles, group).check_titles(table);
  for_rows(lines, table, read, [&](const ParseError& fault) { add({}, fault); });
  table.check_marks();
  if (columns) columns->warn_of_unread(table);
  nodes_.have_groups = group != npos;
  std::ranges::move(file.diagnostics, std::back_inserter(warnings_));
}

void SideTables::read_runs(LineReader& lines, Record& file, const TableOptions& options,
                           const Known* known, RunKind kind) {
  const std::string title = group_title(options);
  Table table =
      open_table({.recognise = [&](const Fields& cells) { return recognise_runs(cells, title); },
                  .is_ragged = true},
                 lines, file);
  Runs& runs = runs_.emplace_back(Runs{{}, kind});
  const std::optional<Columns>& columns = table.dialect().columns;
  const std::optional<std::size_t> is_full = find_title(table.dialect().titles, "|isfl|");
  // Without titles, reads have their count before their nodes.
  const bool has_counts = columns ? columns->has_weight() : kind.are_reads;
  const std::uint64_t least = options.least_reads.value_or(
      kind.are_reads && !kind.are_isoquant ? 0 : TableOptions::usual_least_reads);
  std::size_t group = columns ? columns->group : npos;
  bool is_first = true;
  const auto read = [&] {
    if (options.needs_full_length && !is_full)
      throw FileError("--full-length needs the column is_fl among the " + kind.plural());
    if (options.least_reads && !has_counts)
      throw FileError("--min-reads needs a column of counts among the " + kind.plural());
    if (std::exchange(is_first, false) && group == npos)
      group = find_group(table, known, !columns || columns->tail > 0);
    const std::size_t after_group = group == 0 ? 1 : 0;
    Fields nodes =
        listed_nodes(table, columns ? columns->tail : after_group + (has_counts ? 1 : 0), file);
    if (nodes.empty()) table.fail("the row names no node");
    if (options.needs_full_length &&
        !is_among(lower_case(table.cell(is_full)), "|1|1.0|true|t|yes|"))
      return;
    const std::uint64_t count =
        has_counts ? table.whole(columns ? columns->low : after_group, "count") : 1;
    if (has_counts && count < least) return;
    if (kind.are_reads && count > max_flow) table.fail("the count passes the limit of 10^15");
    if (known != nullptr)
      runs.by_key[group != npos ? table.cell(group) : nodes.front()].push_back(runs.entries.size());
    runs.entries.push_back({table.place(), std::move(nodes), static_cast<Flow>(count)});
  };
  std::optional<ParseError> first_fault;
  std::size_t faults = 0;
  for_rows(lines, table, read, [&](const ParseError& fault) {
    if (faults++ == 0) first_fault.emplace(fault);
  });
  if (first_fault)
    file.warn(
        first_fault->what() + (" (" + kind.plural() + " left out: " + std::to_string(faults)) + ")",
        first_fault->place);
  runs.have_groups = group != npos;
  std::ranges::move(file.diagnostics, std::back_inserter(warnings_));
}

void SideTables::add_warnings(Record& record) const {
  std::ranges::copy(warnings_, std::back_inserter(record.diagnostics));
}

void SideTables::add_nodes(RowBuilder& graph, std::string_view group) const {
  if (!has_nodes()) return;
  const InputGraph& input = graph.record().instance.input;
  const std::size_t with_edges = graph.names().names().size();
  for (const NodeEntry* entry : nodes_.of(graph, group)) {
    if (entry->fault) throw ParseError(*entry->fault);
    graph.add_node(entry->row, entry->place);
  }
  // Either may be meant, but more often the names of the two tables differ.
  Flags has_row(graph.names().names().size());
  for (EdgeId id = input.edge_count(); id < input.edges.size(); ++id)
    has_row[input.edges[id].tail] = 1;
  for (const bool is_row : {true, false}) {
    for (NodeId node = is_row ? with_edges : 0; node < (is_row ? has_row.size() : with_edges);
         ++node) {
      const std::string_view name = graph.names().names()[node];
      if ((has_row[node] != 0) != is_row || is_name_of_an_end(name)) continue;
      graph.record().warn("node " + quoted_excerpt(name) +
                          (is_row ? " has no edge" : " has no row in the table of nodes"));
      break;
    }
  }
}

void SideTables::add_runs(RowBuilder& graph, std::string_view group) const {
  for (const Runs& runs : runs_) {
    const std::vector<const RunEntry*> entries = runs.of(graph, group);
    if (entries.empty()) continue;
    RunCutter cutter(graph, runs.kind);
    for (const RunEntry* entry : entries) cutter.add(*entry);
    cutter.warn();
  }
}

void TableRequest::name_after_file(Record& record) const {
  const std::string_view header = record.origin.header;
  if (record.origin.index != first_index || header.find(" name = ") != npos) return;
  const bool is_made_up = header == "# graph " + std::to_string(first_index);
  if (!is_made_up && !record.origin.count.empty()) return;
  if (!is_made_up)
    record.annotations.foreign.insert(record.annotations.foreign.begin(),
                                      record.own("@note " + std::string(header)));
  record.origin.header = record.own("# name = " + printable(name));
}

}  // namespace mfd
