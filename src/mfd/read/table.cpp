#include "mfd/read/table.hpp"

#include <algorithm>

#include "mfd/graph/decimal.hpp"
#include "mfd/io/number.hpp"
#include "mfd/read/sections.hpp"

namespace mfd {
namespace {

constexpr const char* one_title_short =
    "the rows have one field more than the titles: either the first is a row name, or the last has "
    "no title; add the missing title";
constexpr std::string_view index_titles = "||index|idx|id|row|no|nr|x|unnamed0|";
constexpr std::string_view group_titles =
    "|gene|geneid|genename|graph|graphid|locus|sample|sampleid|component|group|cluster|chr|chrom|"
    "chromosome|";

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

void Table::begin(Record& record, std::string_view body, std::uint64_t line, bool from_a_stage) {
  record_ = &record;
  from_a_stage_ = from_a_stage;
  head_ = from_a_stage ? TableHead{} : read_table_head(record, body, line);
  body_ = body;
  has_nodes_.reset();
  rows_ = 0;
  keys_ = {"weight", "weight"};
  two_counts_.reset();
  group_column_.reset();
  if (is_plain()) return;
  may_be_a_chain_ = true;
  group_of_.clear();
  for (std::size_t at = 0; at < head_.titles.size() && !group_column_; ++at) {
    if (!head_.columns->reads(at) && is_among(title_key(head_.titles[at]), group_titles))
      group_column_ = at;
  }
}

void Table::note(std::string_view text) {
  record_->annotations.foreign.push_back(record_->own("@note " + std::string(text)));
}

void Table::split(std::string_view content, std::size_t leading_tabs) {
  const auto fits = [&](const Fields& cells) {
    if (!head_.columns) return cells.size() >= 3;
    return head_.columns->last_read() < cells.size() && cells.size() <= head_.columns->count;
  };
  separator_ = split_edge_line(content, cells_, record_->owned);
  if (cells_.size() > 3 && separator_ == ' ' && is_among(cells_[1], "|->|-->|") && !from_a_stage_)
    cells_.erase(cells_.begin() + 1);
  // A cell may hold any other separator than the table's own.
  if (head_.columns && head_.separator != ' ' && (!is_plain() || !fits(cells_))) {
    Fields own;
    split_fields(content, head_.separator, own, record_->owned);
    const std::size_t empty_cells = leading_tabs - std::min(leading_tabs, head_.indent);
    if (head_.separator == '\t' && own.size() + empty_cells <= head_.columns->count)
      own.insert(own.begin(), empty_cells, "");
    if (fits(own)) {
      cells_ = own;
      separator_ = head_.separator;
    }
  }
  const auto is_ascii = [](char c) { return (c & 0x80) == 0; };
  if (from_a_stage_ || std::all_of(content.begin(), content.end(), is_ascii)) return;
  if (!fits(cells_))
    separator_ = split_edge_line(record_->own(with_plain_blanks(content)), cells_, record_->owned);
  for (std::string_view& cell : cells_) cell = trim_wide(cell);
}

std::optional<EdgeRow> Table::read_row(std::string_view content, std::uint64_t line,
                                       std::size_t leading_tabs) {
  line_ = line;
  if (is_frame_of_table(content) || line == head_.titles_line || trim_wide(content).empty())
    return {};
  if (line < head_.first_row_line) {
    note(content);
    return {};
  }
  if (content.ends_with('}') && is_plain()) {
    if (const auto row = read_dictionary(content)) return row;
  }
  split(content, leading_tabs);
  // Such a row does not tell whether the others have flows or intervals.
  if (is_plain() && is_unmeasured_row()) return EdgeRow{cells_[0], cells_[1], "*", "", false};
  if (!head_.columns && read_count(content)) return {};
  if (head_.columns && is_total()) {
    record_->warn(quoted_excerpt(content) + " is read as a total, not as an edge", line);
    note(content);
    return {};
  }
  if (cells_.size() == 3 || cells_.size() == 4) see_plain_row(cells_.size(), separator_);
  check_field_count();
  const Columns& columns = *head_.columns;
  if (cells_[columns.tail].empty() || cells_[columns.head].empty())
    fail("a node has no name; fill in the empty field, or remove the row if it is no edge");
  check_unread_cells();
  ++rows_;
  if (const std::size_t hash = content.find(" #");
      hash != npos && content.data() + hash >= cells_.back().data())
    note(content.substr(hash + 1));
  return EdgeRow{cells_[columns.tail], cells_[columns.head], cells_[columns.low],
                 has_intervals() ? cells_[columns.high] : "", separator_ == ';'};
}

bool Table::is_unmeasured_row() {
  if (cells_.size() < 2 || cells_.size() > 3 || cells_[0].empty() || cells_[1].empty())
    return false;
  if (cells_.size() == 3) return is_unmeasured(cells_[2]);
  if (!has_nodes_) has_nodes_ = has_node_section(body_);
  return *has_nodes_;
}

bool Table::read_count(std::string_view content) {
  const bool is_pair = cells_.size() == 2 && parse_count(cells_[0]) && parse_count(cells_[1]) &&
                       record_->origin.count.empty();
  if (cells_.size() != 1 && !is_pair) return false;
  const auto count = parse_decimal(cells_.front());
  if (!count || count->places > 0 || !record_->origin.count.empty())
    fail(quoted_excerpt(content) +
         " is neither the count nor an edge; start a title or comment line with #");
  record_->origin.count = record_->own(decimal_text(count->units));
  if (is_pair) two_counts_ = {line_, content, cells_, ""};
  return true;
}

/// A label such as `Total` where a node should be, and no second node.
bool Table::is_total() const {
  const auto is_label = [](std::string_view cell) {
    return is_among(title_key(cell), "|total|totals|grandtotal|sum|all|mean|average|");
  };
  const auto is_node = [&](std::size_t at) {
    return at < cells_.size() && !cells_[at].empty() && cells_[at] != "-" && cells_.size() > 2;
  };
  const Columns& columns = *head_.columns;
  if (is_node(columns.tail) && is_node(columns.head) &&
      (cells_[columns.tail] != cells_[columns.head] || !is_label(cells_[columns.tail])))
    return false;
  return !from_a_stage_ && std::any_of(cells_.begin(), cells_.end(), is_label);
}

/// As networkx writes an edge: `u v {'weight': 7}`.
std::optional<EdgeRow> Table::read_dictionary(std::string_view content) {
  const std::size_t brace = content.find('{');
  if (brace == npos) return {};
  split_edge_line(line_content(content.substr(0, brace)), cells_, record_->owned);
  if (cells_.size() != 2 || cells_[0].empty()) return {};
  Fields titles{"source", "target"};
  Fields entries;
  split_fields(content.substr(brace + 1, content.size() - brace - 2), ',', entries, record_->owned);
  for (const std::string_view entry : entries) {
    const std::size_t colon = entry.find(':');
    if (colon == npos) continue;
    titles.push_back(without_quotes(entry.substr(0, colon)));
    cells_.push_back(without_type(without_quotes(entry.substr(colon + 1))));
  }
  if (rows_++ == 0) {
    const auto columns = titles.size() == 3 ? Columns::plain(3) : columns_from_titles(titles);
    if (!columns)
      fail("cannot tell the flow among the attributes " + quoted_excerpt(content.substr(brace)) +
           "; name it weight");
    see_plain_row(columns->low != columns->high ? 4 : 3, ' ');
    warn_of_unread(titles, *columns, line_);
    keys_ = {titles[columns->low], titles[columns->high]};
  }
  const auto value = [&](std::string_view key) {
    const auto found = std::find(titles.begin() + 2, titles.end(), key);
    if (found == titles.end())
      fail("the edge lacks the attribute " + quoted_excerpt(key) +
           " of the first edge; give all edges the same");
    return cells_[found - titles.begin()];
  };
  return EdgeRow{cells_[0], cells_[1], value(keys_[0]), has_intervals() ? value(keys_[1]) : "",
                 false};
}

void Table::check_field_count() const {
  const std::size_t count = cells_.size();
  const std::optional<Columns>& columns = head_.columns;
  if (columns && count <= columns->count && count > columns->last_read()) return;
  const std::string found = "found " + std::to_string(count) + (count == 1 ? " field" : " fields");
  if (!is_plain())
    fail(found + " under " + std::to_string(columns->count) +
         " titles; fill in each row (NA if a weight was not measured), or remove it");
  if (columns) {
    fail(found + " where this graph's edges have " + std::to_string(columns->count) +
         "; write every edge as `u v flow`, or every edge as `u v low high`");
  }
  if (record_->origin.header.find("paths = ") != npos)
    fail(
        "this looks like a file of paths, not of graphs; check it with `mfd-verify GRAPHS --paths "
        "FILE`");
  fail(found +
       (count == 2
            ? ", so the flow is missing; write each edge as `u v flow`, or give weights in a "
              "`nodes` section or with mfd-import --node-weights"
            : "; write each edge as `u v flow` or `u v low high`, give the columns titles, or name "
              "them with mfd-import --columns"));
}

void Table::check_unread_cells() {
  if (head_.has_unproven_index) {
    const std::optional<std::uint64_t> index = parse_count(cells_[0]);
    if (!index || (rows_ == 0 ? *index > 1 : *index != last_index_ + 1)) {
      fail(one_title_short);
    }
    last_index_ = *index;
    may_be_a_chain_ &= parse_count(cells_[1]) == *index + 1;
  }
  if (!group_column_ || *group_column_ >= cells_.size()) return;
  const std::string_view group = cells_[*group_column_];
  for (const std::string_view node : {cells_[head_.columns->tail], cells_[head_.columns->head]}) {
    const std::string_view known = group_of_.try_emplace(node, group).first->second;
    if (known == group) continue;
    fail("node " + quoted_excerpt(node) + " has both " + quoted_excerpt(known) + " and " +
         quoted_excerpt(group) + " in column " + quoted_excerpt(head_.titles[*group_column_]) +
         "; if these are two graphs, split them with mfd-import --group-by, and if they are one, "
         "remove the column");
  }
}

bool Table::is_edge_after_all(std::string_view content, const NameTable& names) {
  split_edge_line(content, cells_, record_->owned);
  if (!head_.columns || !is_plain() || cells_.size() != head_.columns->count ||
      !Number::parse(cells_[2]) || !Number::parse(cells_.back()))
    return false;
  return names.find(cells_[0]) != none ||
         (!content.starts_with('#') && names.find(cells_[1]) != none);
}

void Table::warn_of_unread(const Fields& titles, const Columns& columns, std::uint64_t line) {
  std::string unread;
  for (std::size_t at = 0; at < titles.size(); ++at) {
    const bool is_index = is_among(title_key(titles[at]), at == 0 ? index_titles : "||");
    if (!columns.reads(at) && !is_index)
      unread += (unread.empty() ? "" : ", ") + quoted_excerpt(titles[at]);
  }
  if (!unread.empty())
    record_->warn("the flows come from " + quoted_excerpt(titles[columns.low]) +
                      "; not read: " + excerpt(unread, 400),
                  line);
}

void Table::finish(const NameTable& names) {
  const std::size_t edges = record_->instance.input.edges.size();
  if (two_counts_ && parse_count(two_counts_->names[0]) != edges &&
      parse_count(two_counts_->names[1]) != edges) {
    throw ParseError(
        two_counts_->line,
        quoted_excerpt(two_counts_->content) +
            " is either an edge without its flow, or counts the nodes and edges, but " +
            std::to_string(edges) + " edges follow; mend or remove it");
  }
  if (is_plain()) return;
  line_ = head_.titles_line;
  for (const DoubtfulLine& doubt : head_.doubtful) {
    const auto is_node = [&](std::string_view name) { return names.find(name) != none; };
    if (edges > 0 && std::none_of(doubt.names.begin(), doubt.names.end(), is_node)) continue;
    if (edges == 0 && doubt.line != head_.titles_line) continue;
    throw ParseError(doubt.line, quoted_excerpt(doubt.content) + " is either " +
                                     std::string(doubt.role) +
                                     ", or an edge whose flow is missing or not a number; mend it, "
                                     "or give one row of titles: source, target and flow");
  }
  if (edges == 0) fail("the titles are followed by no edges; check what wrote the file");
  if (head_.has_unproven_index && may_be_a_chain_) fail(one_title_short);
  const Columns& columns = *head_.columns;
  if (edges > 1 && names.names().size() == 2 * edges && columns.count > 3 &&
      title_key(head_.titles[columns.tail]) == "start") {
    fail("no two rows share a node, so " + quoted_excerpt(head_.titles[columns.tail]) + " and " +
         quoted_excerpt(head_.titles[columns.head]) +
         " look like the coordinates of nodes; give this table to mfd-import --node-weights, or if "
         "these are edges, title them source and target");
  }
  warn_of_unread(head_.titles, columns, line_);
  // The edges are written out in the plain order, which such a header would belie.
  if (head_.in_header) record_->name_by_index();
}

}  // namespace mfd
