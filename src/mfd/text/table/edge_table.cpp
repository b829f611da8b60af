#include "mfd/text/table/edge_table.hpp"

#include <algorithm>

#include "mfd/core/base/decimal.hpp"
#include "mfd/text/table/sections.hpp"

namespace mfd {
namespace {

std::string_view without_quotes(std::string_view text) {
  text = trim(text);
  return text.size() >= 2 && (text.front() == '\'' || text.front() == '"')
             ? text.substr(1, text.size() - 2)
             : text;
}

/// NumPy writes `np.float64(7.0)`.
std::string_view without_type(std::string_view text) {
  return text.starts_with("np.") && text.ends_with(')')
             ? text.substr(0, text.size() - 1).substr(text.find('(') + 1)
             : text;
}

}  // namespace

EdgeTable::EdgeTable(const ColumnChoice* choice, Record& record, std::string_view body,
                     std::uint64_t line)
    : table_(choice == nullptr ? Dialect() : find_dialect({choice}, record, body, line), record),
      choice_(choice),
      record_(&record),
      body_(body) {
  if (choice != nullptr && !choice->needs_weights) has_nodes_ = true;
  const Dialect& dialect = table_.dialect();
  for (std::size_t at = 0; at < dialect.titles.size(); ++at) {
    if (dialect.columns.value().reads(at)) continue;
    const std::string key = title_key(dialect.titles[at]);
    if (is_label_title(key)) label_columns_.push_back(at);
    if (key == "strand") strand_column_ = at;
  }
}

std::optional<EdgeRow> EdgeTable::read_row(std::string_view content, std::uint64_t line,
                                           std::size_t leading_tabs) {
  group_ = {};
  if (!table_.move_to(content, line)) return {};
  if (content.ends_with('}') && is_plain()) {
    if (const auto row = read_dictionary(content)) return row;
  }
  if (is_plain() && choice_ != nullptr && choice_->is_made())
    table_.fail("the edge lacks the attributes of the first edge; give all edges the same");
  table_.split(leading_tabs);
  const Fields& cells = table_.cells();
  // Such a row does not tell whether the others have flows or intervals.
  if (is_plain() && is_unmeasured_row()) return EdgeRow{cells[0], cells[1], {"*"}};
  if (read_count(content) || table_.set_aside()) return {};
  if (cells.size() == 3 || cells.size() == 4) see_plain_row(cells.size(), table_.separator());
  if (!has_columns()) refuse_first_row();
  ++rows_;
  const EdgeRow edge = edge_of_cells();
  table_.check_cells();
  if (edge.tail.empty() || edge.head.empty())
    table_.fail("a node has no name; fill in the empty field, or remove the row if it is no edge");
  if (choice_ != nullptr && !choice_->group.empty())
    table_.filled(table_.dialect().columns.value().group, "group");
  table_.see_marks(edge.weight, table_.place());
  check_labels(edge);
  if (const std::size_t hash = content.find(" #");
      hash != npos && content.data() + hash >= cells.back().data())
    table_.note(content.substr(hash + 1));
  return edge;
}

EdgeRow EdgeTable::edge_of_cells() {
  const Columns& columns = table_.dialect().columns.value();
  group_ = table_.cell(columns.group);
  // An empty high end must not pass for none.
  const std::string_view high = !has_intervals()                    ? ""
                                : table_.cell(columns.high).empty() ? " "
                                                                    : table_.cell(columns.high);
  return {table_.cell(columns.tail),
          table_.cell(columns.head),
          {columns.has_weight() ? table_.cell(columns.low) : "*", high, table_.separator() == ';'},
          read_strand(table_.cell(strand_column_))};
}

bool EdgeTable::is_unmeasured_row() {
  const Fields& cells = table_.cells();
  if (cells.size() < 2 || cells.size() > 3 || cells[0].empty() || cells[1].empty()) return false;
  if (cells.size() == 3) return is_unmeasured(cells[2]);
  if (!has_nodes_) has_nodes_ = has_node_section(body_);
  return *has_nodes_;
}

bool EdgeTable::read_count(std::string_view content) {
  const Fields& cells = table_.cells();
  const Dialect& dialect = table_.dialect();
  const bool comes_first = is_plain() ? !dialect.columns
                                      : rows_ == 0 && dialect.titles.empty() &&
                                            cells.size() <= dialect.columns.value().last_read();
  const bool is_pair = cells.size() == 2 && parse_count(cells[0]) && parse_count(cells[1]) &&
                       record_->origin.count.empty();
  if (!comes_first || (cells.size() != 1 && !is_pair)) return false;
  const auto count = parse_decimal(cells.front());
  if (!count || count->places > 0 || !record_->origin.count.empty())
    table_.fail(quoted_excerpt(content) +
                " is neither the count nor an edge; start a title or comment line with #");
  record_->origin.count = record_->own(decimal_text(count->units));
  if (is_pair) two_counts_ = {table_.place().line, content, cells, ""};
  return true;
}

/// As networkx writes an edge: `u v {'weight': 7}`. The keys are its titles.
std::optional<EdgeRow> EdgeTable::read_dictionary(std::string_view content) {
  const std::size_t brace = content.find('{');
  if (brace == npos || choice_ == nullptr) return {};
  Fields cells;
  split_edge_line(line_content(content.substr(0, brace)), cells, record_->owned);
  if (cells.size() != 2 || cells[0].empty()) return {};
  Fields titles{"source", "target"};
  for (const std::string_view entry :
       fields_of(content.substr(brace + 1, content.size() - brace - 2), ',', record_->owned)) {
    const std::size_t colon = entry.find(':');
    if (colon == npos) continue;
    titles.push_back(without_quotes(entry.substr(0, colon)));
    cells.push_back(without_type(without_quotes(entry.substr(colon + 1))));
  }
  if (rows_++ == 0) {
    if (choice_->needs_weights && !choice_->is_made() && titles.size() != 3 &&
        !columns_from_titles(titles))
      table_.fail("cannot tell the flow among the attributes " +
                  quoted_excerpt(content.substr(brace)) + "; name it weight");
    const Columns columns =
        at_place(table_.place(), [&] { return choice_->resolve(titles, cells); });
    if (columns.tail != 0 || columns.head != 1)
      table_.fail(
          "the nodes of an edge with attributes are its columns 1 and 2; correct --columns");
    see_plain_row(columns.low != columns.high ? 4 : 3, ' ');
    table_.warn_of_unread(
        titles, columns.has_weight() ? columns.low : npos,
        [&](std::size_t at) { return columns.reads(at); }, table_.place());
    keys_ = {columns.has_weight() ? titles[columns.low] : "", titles[columns.high],
             columns.group == npos ? "" : titles[columns.group]};
  }
  const auto value = [&](std::string_view key) {
    const auto found = std::find(titles.begin() + 2, titles.end(), key);
    if (found == titles.end())
      table_.fail("the edge lacks the attribute " + quoted_excerpt(key) +
                  " of the first edge; give all edges the same");
    return cells[found - titles.begin()];
  };
  if (!keys_[2].empty()) group_ = value(keys_[2]);
  return EdgeRow{
      cells[0],
      cells[1],
      {keys_[0].empty() ? "*" : value(keys_[0]), has_intervals() ? value(keys_[1]) : ""}};
}

void EdgeTable::refuse_first_row() const {
  const std::size_t count = table_.cells().size();
  if (record_->origin.header.find("paths = ") != npos)
    table_.fail(
        "this looks like a file of paths, not of graphs; check it with `mfd-verify GRAPHS --paths "
        "FILE`");
  table_.fail(
      "found " + std::to_string(count) + (count == 1 ? " field" : " fields") +
      (count == 2
           ? ", so the flow is missing; write each edge as `u v flow`, or give weights in a "
             "`nodes` section or with mfd-import --node-weights"
           : "; write each edge as `u v flow` or `u v low high`, give the columns titles, or name "
             "them with mfd-import --columns"));
}

void EdgeTable::check_labels(const EdgeRow& edge) {
  if (label_columns_.empty()) return;
  // A user who has named the columns has seen this one, so it takes an edge twice to refuse them.
  const bool is_by_edge = choice_->is_made();
  for (const std::string_view node : {edge.tail, edge.head}) {
    Fields& known = labels_[{group_, is_by_edge ? edge.tail : node, is_by_edge ? edge.head : ""}];
    known.resize(label_columns_.size());
    for (std::size_t at = 0; at < known.size(); ++at) {
      const std::string_view label = table_.cell(label_columns_[at]);
      if (known[at].empty()) known[at] = label;
      if (known[at] == label || label.empty()) continue;
      table_.fail((is_by_edge ? "edge " + excerpt(edge.tail) + " -> " + excerpt(edge.head)
                              : "node " + quoted_excerpt(node)) +
                  " has both " + quoted_excerpt(known[at]) + " and " + quoted_excerpt(label) +
                  " in column " + quoted_excerpt(table_.dialect().titles[label_columns_[at]]) +
                  "; if these are two graphs, " +
                  (group_.empty() ? "split them with mfd-import --group-by"
                                  : "give them two names in the column of --group-by") +
                  ", and if they are one, remove the column");
    }
  }
}

std::optional<EdgeRow> EdgeTable::as_edge(std::string_view content, std::uint64_t line) {
  const Dialect& dialect = table_.dialect();
  if (line < dialect.first_row_line) return {};
  table_.take_line(content, line);
  table_.split(0);
  if (is_plain() && !choice_->is_made() && is_unmeasured_row())
    return EdgeRow{table_.cell(0), table_.cell(1), {"*"}};
  if (!dialect.columns) return {};
  const EdgeRow edge = edge_of_cells();
  const std::size_t count = table_.cells().size();
  const bool is_full = dialect.columns->count == npos ? count > dialect.columns->last_read()
                                                      : count == dialect.columns->count;
  const bool has_numbers =
      dialect.columns->has_weight()
          ? is_weight(edge.weight.low) &&
                (!has_intervals() || is_weight(edge.weight.high) || edge.weight.high == "inf")
          : dialect.separator != ' ' && table_.separator() == dialect.separator;
  return is_full && has_numbers && !edge.tail.empty() && !edge.head.empty() ? std::optional(edge)
                                                                            : std::nullopt;
}

void EdgeTable::finish(const Outcome& outcome) {
  const Dialect& dialect = table_.dialect();
  const auto at = [&](std::uint64_t line) { return Place(line, record_->origin.place.file); };
  if (two_counts_ && parse_count(two_counts_->names[0]) != outcome.edges &&
      parse_count(two_counts_->names[1]) != outcome.edges) {
    throw ParseError(
        at(two_counts_->line),
        quoted_excerpt(two_counts_->content) +
            " is either an edge without its flow, or counts the nodes and edges, but " +
            std::to_string(outcome.edges) + " edges follow; mend or remove it");
  }
  table_.finish();
  if (dialect.titles.empty()) return;
  for (const DoubtfulLine& doubt : dialect.doubtful) {
    if (rows_ > 0 ? std::ranges::none_of(doubt.names, outcome.is_node)
                  : doubt.line != dialect.titles_line)
      continue;
    throw ParseError(at(doubt.line),
                     quoted_excerpt(doubt.content) + " is either " + std::string(doubt.role) +
                         ", or an edge whose flow is missing or not a number; mend it, "
                         "or give one row of titles: source, target and flow");
  }
  const Place titles = table_.place_of_titles();
  if (rows_ == 0 && !outcome.has_node_rows)
    throw ParseError(titles, "the titles are followed by no edges; check what wrote the file");
  const Columns& columns = dialect.columns.value();
  if (outcome.edges > 1 && outcome.nodes == 2 * outcome.edges && columns.count > 3 &&
      !choice_->is_made() && title_key(dialect.titles[columns.tail]) == "start") {
    throw ParseError(titles, "no two rows share a node, so " +
                                 quoted_excerpt(dialect.titles[columns.tail]) + " and " +
                                 quoted_excerpt(dialect.titles[columns.head]) +
                                 " look like the coordinates of nodes; give this table to "
                                 "mfd-import --node-weights, or if "
                                 "these are edges, title them source and target");
  }
  table_.warn_of_unread(
      dialect.titles, columns.has_weight() ? columns.low : npos,
      [&](std::size_t column) {
        return columns.reads(column) || (column == strand_column_ && outcome.has_node_rows);
      },
      titles);
  // The edges are written out in the plain order, which such a header would belie.
  if (dialect.in_header) record_->name_by_index();
}

}  // namespace mfd
