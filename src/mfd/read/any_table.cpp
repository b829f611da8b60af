#include "mfd/read/any_table.hpp"

#include <map>
#include <set>

#include "mfd/io/byte_reader.hpp"
#include "mfd/io/number.hpp"
#include "mfd/read/columns.hpp"
#include "mfd/read/node_table.hpp"
#include "mfd/record/node_tags.hpp"

namespace mfd {
namespace {

/// A column by its number from 1, or by its title.
std::optional<std::size_t> find_column(const Fields& titles, const std::string& column) {
  if (column.empty()) return {};
  if (const auto number = parse_count(column)) return *number - 1;
  const auto exact = std::ranges::find(titles, column);
  if (exact != titles.end()) return exact - titles.begin();
  return title_key(column).empty() ? std::nullopt
                                   : find_title(titles, '|' + title_key(column) + '|');
}

class TableReader {
 public:
  TableReader(const ImportOptions& options, const std::string& name, bool has_second_table)
      : options_(options), name_(name), has_second_table_(has_second_table) {}

  void read_edges(const TextFile& file, bool needs_weights);
  void read_nodes(const TextFile& file);
  void read_subpaths(const TextFile& file);

  Drafts finish() && {
    strays_.append_to(drafts_, name_);
    if (drafts_.empty()) throw FileError("has no edges; check what wrote the file");
    return std::move(drafts_);
  }

 private:
  /// The two nodes, and a weight or its two ends if there are any.
  using EdgeColumns = std::vector<std::size_t>;

  bool is_grouped() const { return !options_.group_column.empty(); }
  bool is_edge_titles(const Fields& cells) const;
  EdgeColumns edge_columns(const Sheet& sheet, std::size_t group) const;
  std::size_t graph_named(std::string_view name, Place place);
  std::size_t group_in_second_file(const Fields& titles) const;
  bool starts_with_group(const Sheet& sheet) const;
  void warn_of_unmatched_nodes();

  /// Adds what `read` gives, unless that is empty, to the graph of the row's group, or else to all
  /// graphs that have the node. `group` is a column, or `npos`.
  template <typename Read>
  void add_row(const Sheet& sheet, std::size_t group, std::string_view node, Section section,
               const Read& read);

  const ImportOptions& options_;
  const std::string& name_;
  Drafts drafts_;
  StrayLines strays_;
  std::map<std::string, std::size_t, std::less<>> graphs_;
  /// By the edges, and by the table of nodes. They are kept only if there is a second table.
  std::map<std::string, std::set<std::size_t>, std::less<>> graphs_at_node_;
  std::map<std::string, std::set<std::size_t>, std::less<>> graphs_with_row_;
  bool has_second_table_;
};

std::size_t TableReader::graph_named(std::string_view name, Place place) {
  const auto [entry, is_new] = graphs_.try_emplace(std::string(name), drafts_.size());
  if (is_new) drafts_.emplace_back(name, place);
  return entry->second;
}

template <typename Read>
void TableReader::add_row(const Sheet& sheet, std::size_t group, std::string_view node,
                          Section section, const Read& read) {
  std::set<std::size_t> graphs;
  try {
    if (group != npos || !is_grouped()) {
      graphs = {graph_named(group != npos ? sheet.filled(group, "group") : name_, sheet.place())};
    } else if (const auto known = graphs_at_node_.find(node); known != graphs_at_node_.end()) {
      graphs = known->second;
    } else {
      throw InvalidGraph("no graph has the node " + quoted_excerpt(node) +
                         "; correct it, or add the column " +
                         quoted_excerpt(options_.group_column));
    }
    if (!sheet.titles().empty() && sheet.cells().size() > sheet.titles().size() &&
        section != Section::subpaths)
      throw InvalidGraph(
          "the row has more cells than there are titles; add the missing title, or put quotes "
          "around a cell");
    const std::vector<std::string> fields = read();
    if (fields.empty()) return;
    for (const std::size_t graph : graphs)
      drafts_[graph].add(section, {fields.begin(), fields.end()}, sheet.place());
    if (section == Section::nodes) graphs_with_row_[fields[0]].insert(graphs.begin(), graphs.end());
    if (section != Section::edges || !has_second_table_) return;
    for (const std::string& end : {fields[0], fields[1]})
      graphs_at_node_[end].insert(*graphs.begin());
  } catch (const InvalidGraph& fault) {
    if (graphs.empty()) strays_.add(sheet.place(), fault.what());
    for (const std::size_t graph : graphs) drafts_[graph].fail(sheet.place(), fault.what());
  }
}

bool TableReader::is_edge_titles(const Fields& cells) const {
  std::vector<std::string> named = options_.columns;
  if (is_grouped()) named.push_back(options_.group_column);
  std::erase_if(named, [](const std::string& column) { return parse_count(column); });
  if (!named.empty())
    return cells.size() > 1 && std::ranges::all_of(named, [&](const std::string& column) {
             return find_column(cells, column).has_value();
           });
  const auto is_weight = [](std::string_view cell) {
    return Number::parse(cell) || is_unmeasured(cell);
  };
  return std::ranges::none_of(cells, is_weight) &&
         (columns_of_ends(cells) || (cells.size() > 2 && options_.columns.size() > 2) ||
          find_flow_title(cells));
}

TableReader::EdgeColumns TableReader::edge_columns(const Sheet& sheet, std::size_t group) const {
  EdgeColumns columns;
  for (const std::string& column : options_.columns)
    columns.push_back(find_column(sheet.titles(), column).value_or(0));
  if (!columns.empty()) return columns;
  Fields titles = sheet.titles();
  if (group < titles.size()) titles[group] = {};
  if (const auto known = columns_from_titles(titles)) {
    columns = {known->tail, known->head, known->low};
    if (known->high != known->low) columns.push_back(known->high);
    return columns;
  }
  for (std::size_t at = 0; at < (titles.empty() ? sheet.cells() : titles).size(); ++at) {
    if (at != group && (titles.empty() || !titles[at].empty())) columns.push_back(at);
  }
  const auto ends = columns_of_ends(titles);
  if (ends) {
    std::erase_if(
        columns, [&](std::size_t at) { return ends->reads(at) || !Number::parse(sheet.cell(at)); });
    columns.insert(columns.begin(), {ends->tail, ends->head});
  }
  if (columns.size() < 2 || columns.size() > (titles.empty() ? 4 : 3))
    throw FileError(
        "cannot tell which columns hold the edges; name them with --columns FROM,TO,WEIGHT");
  return columns;
}

void TableReader::read_edges(const TextFile& file, bool needs_weights) {
  Sheet sheet(file, [&](const Fields& cells) { return is_edge_titles(cells); });
  std::vector<std::string> named = options_.columns;
  named.push_back(options_.group_column);
  if (sheet.titles().empty() && std::ranges::any_of(named, [](const std::string& column) {
        return !column.empty() && !parse_count(column);
      })) {
    sheet.next();
    for (const std::string& column : named) {
      if (!column.empty() && !find_column(sheet.cells(), column))
        throw FileError("has no column " + quoted_excerpt(column) + "; its first row is " +
                        quoted_excerpt(sheet.content()));
    }
    throw FileError("has no row of titles; give the columns by their numbers");
  }
  const std::size_t group = find_column(sheet.titles(), options_.group_column).value_or(npos);
  EdgeColumns columns;
  while (sheet.next()) {
    if (columns.empty() && sheet.cells().size() == 1 && parse_count(sheet.content()))
      continue;  // a graph file's count
    if (columns.empty()) columns = edge_columns(sheet, group);
    if (columns.size() == 2 && needs_weights)
      throw FileError(
          "the edges have no weights; name their column with --columns, or give --node-weights");
    add_row(sheet, group, {}, Section::edges, [&] {
      std::vector<std::string> fields;
      for (const std::size_t column : columns)
        fields.push_back(fields.size() < 2 ? std::string(sheet.filled(column, "node"))
                                           : sheet.weight(column));
      if (fields.size() == 2) fields.emplace_back("*");
      return fields;
    });
  }
}

/// A number says nothing about another file.
std::size_t TableReader::group_in_second_file(const Fields& titles) const {
  return parse_count(options_.group_column)
             ? npos
             : find_column(titles, options_.group_column).value_or(npos);
}

bool TableReader::starts_with_group(const Sheet& sheet) const {
  if (!is_grouped() || !graphs_.contains(sheet.cell(0))) return false;
  if (!graphs_at_node_.contains(sheet.cell(0))) return true;
  if (!graphs_at_node_.contains(sheet.cell(1))) return false;
  throw FileError(
      std::string(sheet.place().file) + ": " + quoted_excerpt(sheet.cell(0)) +
      " names both a graph and a node; give the tables titles, and --group-by one of them");
}

/// Either may be meant, but more often the names of the two tables differ.
void TableReader::warn_of_unmatched_nodes() {
  for (const bool is_row : {true, false}) {
    Flags is_warned(drafts_.size());
    for (const auto& [node, graphs] : is_row ? graphs_with_row_ : graphs_at_node_) {
      const auto& table = is_row ? graphs_at_node_ : graphs_with_row_;
      const auto others = table.find(node);
      for (const std::size_t graph : graphs) {
        if ((others == table.end() || !others->second.contains(graph)) &&
            !is_name_of_an_end(node) && std::exchange(is_warned[graph], 1) == 0)
          drafts_[graph].warn("node " + quoted_excerpt(node) +
                              (is_row ? " has no edge" : " has no row in the table of nodes"));
      }
    }
  }
}

void TableReader::read_nodes(const TextFile& file) {
  Sheet sheet(file, NodeColumns::is_titles);
  std::size_t group = group_in_second_file(sheet.titles());
  std::optional<NodeColumns> columns;
  while (sheet.next()) {
    if (!columns && group == npos && sheet.cells().size() > 2 && starts_with_group(sheet))
      group = 0;
    if (!columns) columns.emplace(sheet.titles(), group);
    add_row(sheet, group, sheet.cell(columns->name()), Section::nodes,
            [&] { return columns->read(sheet); });
  }
  if (!columns) return;
  warn_of_unmatched_nodes();
  if (!drafts_.empty() && !columns->doubt().empty()) drafts_.front().warn(columns->doubt());
}

void TableReader::read_subpaths(const TextFile& file) {
  const auto find_path = [](const Fields& titles) {
    const auto simple = find_title(titles, "|pathsimple|");
    return simple ? simple : find_title(titles, "|path|subpath|subpaths|nodes|");
  };
  Sheet sheet(
      file, [&](const Fields& cells) { return find_path(cells).has_value(); }, true);
  const std::optional<std::size_t> path = find_path(sheet.titles());
  const std::optional<std::size_t> count = find_flow_title(sheet.titles());
  const std::optional<std::size_t> is_full = find_title(sheet.titles(), "|isfl|");
  if (options_.needs_full_length && !is_full && !file.text.empty())
    throw FileError("--full-length needs the column is_fl among the subpaths");
  std::size_t group = group_in_second_file(sheet.titles());
  std::forward_list<std::string> quoted;
  for (bool is_first = true; sheet.next(); is_first = false) {
    if (is_first && group == npos && path != 0 && starts_with_group(sheet)) group = 0;
    // The last column may run on, and one cell may hold the whole list.
    Fields nodes = sheet.cells();
    nodes.erase(nodes.begin(),
                nodes.begin() + std::min(nodes.size(), path.value_or(group == 0 ? 1 : 0)));
    if (path && *path + 1 < sheet.titles().size())
      nodes.resize(std::min<std::size_t>(nodes.size(), 1));
    if (nodes.size() == 1)
      split_fields(nodes[0], nodes[0].find(',') != npos ? ',' : ' ', nodes, quoted);
    // As Python writes a list.
    const bool is_listed = !nodes.empty() && nodes.front().starts_with('[') &&
                           nodes.back().ends_with(']') && !graphs_at_node_.contains(nodes.front());
    for (std::string_view& node : nodes) {
      while (is_listed && node.find_first_of("['") == 0) node.remove_prefix(1);
      if (is_listed) node = node.substr(0, node.find_first_of("']"));
    }
    std::erase(nodes, "");
    add_row(sheet, group, nodes.empty() ? "" : nodes[0], Section::subpaths, [&] {
      if (nodes.empty())
        throw InvalidGraph(quoted_excerpt(sheet.content()) +
                           " names no node; complete or remove the row");
      if (options_.needs_full_length && sheet.cell(is_full) != "1") nodes.clear();
      if (count && sheet.whole(*count, "count") < options_.least_reads) nodes.clear();
      if (nodes.size() == 1 && !graphs_at_node_.contains(nodes[0]) &&
          !graphs_with_row_.contains(nodes[0]))
        throw InvalidGraph(quoted_excerpt(nodes[0]) +
                           " is no node; put commas or blanks between the nodes");
      if (nodes.size() == 1) nodes.clear();  // it asks for nothing
      return std::vector<std::string>(nodes.begin(), nodes.end());
    });
  }
}

}  // namespace

Drafts read_tables(const TextFile& edges, const TextFile& nodes, const TextFile& subpaths,
                   const ImportOptions& options, const std::string& name) {
  TableReader reader(options, name, !nodes.text.empty() || !subpaths.text.empty());
  reader.read_edges(edges, nodes.text.empty());
  reader.read_nodes(nodes);
  reader.read_subpaths(subpaths);
  return std::move(reader).finish();
}

}  // namespace mfd
