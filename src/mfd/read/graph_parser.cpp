#include "mfd/read/graph_parser.hpp"

#include <algorithm>

#include "mfd/graph/decimal.hpp"
#include "mfd/read/simple_edge.hpp"

namespace mfd {
namespace {

bool is_missing_value(std::string_view field) {
  const std::string word = lower_case(field);
  return word == "nan" || word == "na" || word == "n/a" || word == "inf" || word == "null" ||
         word == "none";
}

}  // namespace

void GraphParser::begin(Record& record, std::optional<int> round_to, bool padded) {
  padded_ = padded;
  record_ = &record;
  round_to_ = round_to;
  names_.clear();
  columns_.reset();
  doubtful_titles_.clear();
  has_titles_ = in_subpaths_ = false;
  plain_ = true;
  line_marks_.clear();
  subpath_lines_.clear();
}

std::size_t GraphParser::take_simple_edges(std::string_view& text, std::uint64_t line) {
  InputGraph& graph = record_->instance.input;
  static_assert(SimpleEdge::reach <= RawRecord::padding);
  if (!padded_ || in_subpaths_ || has_titles_ || graph.decimals > 0 || round_to_) return 0;
  const std::size_t before = graph.edges.size();
  const char* at = text.data();
  const char* const end = at + text.size();
  SimpleEdge edge;
  for (; edge.read(at) && at + edge.length < end && graph.edges.size() < max_edges;
       at += edge.length + 1) {
    if (!columns_) {
      columns_ = Columns::plain(edge.is_interval ? 4 : 3);
      graph.intervals = edge.is_interval;
    }
    if (edge.is_interval != graph.intervals) break;
    const NodeId tail = names_.find_or_add(edge.tail.key, edge.tail.text);
    const NodeId head = names_.find_or_add(edge.head.key, edge.head.text);
    // Field by field: copying a struct that was just built in pieces stalls the processor.
    Edge& added = graph.edges.emplace_back();
    added.tail = tail;
    added.head = head;
    added.low = edge.low;
    added.high = edge.high;
  }
  if (graph.edges.size() > before) line_marks_.push_back({before, line});
  text = {at, end};
  return graph.edges.size() - before;
}

void GraphParser::read_line(std::string_view content, std::uint64_t line) {
  line_ = line;
  if (!columns_ && !in_subpaths_ && record_->origin.count.empty() && parse_count(content)) {
    record_->origin.count = content;
    return;
  }
  plain_ = false;
  refuse_zero_bytes(content);
  if (is_subpaths_title(content)) {
    in_subpaths_ = true;
  } else if (in_subpaths_) {
    add_subpath(content, line);
  } else if (!columns_ && lower_case(content.substr(0, 4)) == "sep=" && content.size() <= 5) {
    return;  // a spreadsheet's hint at its separator
  } else if (const char separator = split_edge_line(content, fields_, record_->owned);
             fields_.size() == 1 && !columns_) {
    read_count(fields_.front());
  } else if (columns_ || !read_titles()) {
    read_edge(separator);
    if (const std::size_t hash = content.find(" #");
        hash != std::string_view::npos && content.data() + hash >= fields_.back().data()) {
      record_->annotations.foreign.push_back(
          record_->own("@note" + std::string(content.substr(hash))));
    }
  }
}

void GraphParser::refuse_zero_bytes(std::string_view content) const {
  if (content.find('\0') == std::string_view::npos) return;
  fail("the line holds zero bytes; check the file for damage or mixed encodings");
}

void GraphParser::read_count(std::string_view content) {
  const auto count = parse_decimal(content);
  if (!count || count->places > 0 || !record_->origin.count.empty()) {
    fail(quoted_excerpt(content) +
         " is neither the count nor an edge; start a title or comment line with #");
  }
  record_->origin.count = record_->own(decimal_text(count->units));
}

bool GraphParser::read_titles() {
  columns_ = columns_from_titles(fields_);
  if (columns_) {
    const std::size_t used = columns_->low == columns_->high ? 3 : 4;
    if (columns_->count > used)
      record_->warn("only the columns of the edges' ends and flows are read");
    return has_titles_ = true;
  }
  const auto is_word = [](std::string_view field) {
    return !field.empty() && !is_digit(field.front()) && !Number::parse(field) &&
           !is_missing_value(field);
  };
  if (fields_.size() < 3 || !record_->origin.count.empty() ||
      !std::all_of(fields_.begin(), fields_.end(), is_word))
    return false;
  if (fields_.size() > 3)
    fail(
        "cannot tell the columns from these titles; name them source, target and flow, or low and "
        "high");
  columns_ = Columns::plain(3);
  doubtful_titles_ = fields_;
  titles_line_ = line_;
  return true;
}

void GraphParser::read_edge(char separator) {
  const std::size_t count = fields_.size();
  if (!columns_ && (count == 3 || count == 4)) columns_ = Columns::plain(count);
  if (!columns_ || count > columns_->count ||
      count <= std::max({columns_->tail, columns_->head, columns_->low, columns_->high})) {
    const std::string found =
        "found " + std::to_string(count) + (count == 1 ? " field" : " fields");
    if (columns_)
      fail(found + " where this graph's edges have " + std::to_string(columns_->count) +
           "; write every edge as `u v flow`, or every edge as `u v low high`");
    if (record_->origin.header.find("paths = ") != std::string_view::npos)
      fail(
          "this looks like a file of paths, not of graphs; check it with `mfd-verify GRAPHS "
          "--paths FILE`");
    if (count == 2)
      fail(found +
           ", as in a node-weighted graph (.ngraph) or edges without flows; write each edge as `u "
           "v flow`");
    fail(found + "; write each edge as `u v flow` or `u v low high`");
  }
  const Columns& columns = *columns_;
  const std::string_view tail = fields_[columns.tail];
  const std::string_view head = fields_[columns.head];
  if (tail.empty() || head.empty()) fail("a node has no name; fill in the empty field");
  record_->instance.input.intervals = columns.low != columns.high;
  const Decimal low = read_flow(fields_[columns.low], separator);
  add_edge(tail, head, low,
           record_->instance.input.intervals ? read_flow(fields_[columns.high], separator) : low);
  if (round_to_ && !record_->instance.input.intervals)
    record_->annotations.measured.push_back(fields_[columns.low]);
}

Decimal GraphParser::read_flow(std::string_view text, char separator) const {
  if (const auto whole = parse_count(text)) return {*whole, 0};
  const std::optional<Number> number = Number::parse(text);
  const auto flow = [&] { return "flow " + quoted_excerpt(text); };
  if (!number) fail(flow() + " is not a number; write it like 5 or 0.25");
  if (number->is_negative()) fail(flow() + " is negative; flows are 0 or more");
  if (separator != ';' && has_ambiguous_comma(text))
    fail(flow() + " may have a thousands or a decimal comma; write it without a comma");
  if (round_to_ && !record_->instance.input.intervals) return number->rounded(*round_to_);
  const std::optional<Decimal> exact = number->without_dust();
  if (!exact)
    fail(flow() + " passes the limit of six decimal places; round it with mfd-correct --decimals");
  return *exact;
}

void GraphParser::add_edge(std::string_view tail, std::string_view head, Decimal low,
                           Decimal high) {
  InputGraph& graph = record_->instance.input;
  if (graph.edges.size() == max_edges)
    fail("the graph passes the limit of " + std::to_string(max_edges) + " edges; split it");
  const int places = std::max({graph.decimals, low.places, high.places});
  const auto scaled = [&](Decimal value) {
    if (const auto units = value.in_units_of(places)) return *units;
    fail(std::string("a flow passes the limit of 10^15") +
         (places > 0 ? " units of the last decimal place" : "") + "; scale the flows down");
  };
  if (places > graph.decimals) {
    for (Edge& edge : graph.edges) {
      edge.low = scaled({edge.low, graph.decimals});
      edge.high = scaled({edge.high, graph.decimals});
    }
    graph.decimals = places;
  }
  const NodeId tail_node = names_.find_or_add(tail);
  const Edge edge{tail_node, names_.find_or_add(head), scaled(low), scaled(high)};
  if (edge.low > edge.high) {
    fail("the interval " + decimal_text(edge.low, places) + ".." + decimal_text(edge.high, places) +
         " is backwards; write the low end first");
  }
  line_marks_.push_back({graph.edges.size(), line_});
  graph.edges.push_back(edge);
}

bool GraphParser::read_if_edge(std::string_view content, std::uint64_t line) {
  const char separator = split_edge_line(content, fields_, record_->owned);
  if (!columns_ || has_titles_ || fields_.size() != columns_->count || !Number::parse(fields_[2]) ||
      !Number::parse(fields_.back()))
    return false;
  if (names_.find(fields_[0]) == none &&
      (content.starts_with('#') || names_.find(fields_[1]) == none))
    return false;
  line_ = line;
  plain_ = false;
  refuse_zero_bytes(content);
  read_edge(separator);
  return true;
}

void GraphParser::read_subpath(std::string_view content) {
  const auto is_node = [&](std::string_view name) { return names_.find(name) != none; };
  for (const char separator : {' ', '\t', ';', ','}) {
    split_fields(content, separator, fields_, record_->owned);
    if (fields_.size() > 1 && is_node(fields_.front())) break;
  }
  if (fields_.size() < 2 || !is_node(fields_.front()))
    split_fields(content, ' ', fields_, record_->owned);
  // Coaster's demand may follow a list with commas after a blank.
  if (const std::size_t blank =
          fields_.empty() ? std::string_view::npos : fields_.back().rfind(' ');
      blank != std::string_view::npos && !is_node(fields_.back())) {
    const std::string_view last = fields_.back();
    fields_.back() = trim(last.substr(0, blank));
    fields_.push_back(last.substr(blank + 1));
  }
  if (fields_.size() > 1 && !is_node(fields_.back()) &&
      fields_.back().find_first_of(".,eE") != std::string_view::npos &&
      Number::parse(fields_.back())) {
    const auto demand = parse_decimal(fields_.back());
    if (!demand || demand->units != 1 || demand->places != 0) {
      fail("subpath demand " + quoted_excerpt(fields_.back()) +
           " is not supported; the only demand is 1.0: the subpath lies in some path");
    }
    fields_.pop_back();
  }
  NodeList& nodes = record_->instance.input.subpaths.emplace_back();
  for (const std::string_view name : fields_) {
    nodes.push_back(names_.find(name));
    if (nodes.back() != none) continue;
    const bool may_be_demand = nodes.size() == fields_.size() && parse_count(name);
    fail("subpath names " + quoted_excerpt(name) + ", which is no node" +
         (may_be_demand ? ", and the only demand is 1.0" : "") + "; correct or remove the subpath");
  }
}

std::uint64_t GraphParser::line_of_edge(EdgeId id) const {
  const auto after = std::partition_point(line_marks_.begin(), line_marks_.end(),
                                          [&](const LineMark& mark) { return mark.edge <= id; });
  return after[-1].line + (id - after[-1].edge);
}

void GraphParser::finish(bool must_conserve) {
  if (!doubtful_titles_.empty() &&
      (line_marks_.empty() || names_.find(doubtful_titles_[0]) != none ||
       names_.find(doubtful_titles_[1]) != none)) {
    line_ = titles_line_;
    fail("flow " + quoted_excerpt(doubtful_titles_[2]) +
         " is not a number; if this is a title row, name the columns source, target and flow");
  }
  record_->instance.input.names.assign(names_.names().begin(), names_.names().end());
  for (const auto& [content, line] : subpath_lines_) {
    line_ = line;
    plain_ = false;
    read_subpath(content);
  }
  try {
    record_->instance.problem = make_problem(record_->instance.input);
    if (must_conserve) check_conservation(record_->instance.input, record_->instance.problem.graph);
  } catch (const InvalidGraph& fault) {
    line_ = fault.edge != none ? line_of_edge(fault.edge) : subpath_lines_[fault.subpath].second;
    fail(fault.what());
  }
}

}  // namespace mfd
