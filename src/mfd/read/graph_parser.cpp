#include "mfd/read/graph_parser.hpp"

#include <algorithm>

#include "mfd/graph/decimal.hpp"
#include "mfd/graph/make_problem.hpp"
#include "mfd/read/simple_edge.hpp"

namespace mfd {

void GraphParser::begin(Record& record, std::string_view body, std::uint64_t line,
                        std::optional<int> round_to, bool padded) {
  // A stage's own output is exact, and must be read as it was written to match its digest.
  const bool from_a_stage = body.starts_with("@mfd ");
  padded_ = padded;
  record_ = &record;
  round_to_ = from_a_stage ? std::nullopt : round_to;
  names_.clear();
  table_.begin(record, body, line, from_a_stage);
  dotted_ = {};
  saw_decimal_comma_ = in_subpaths_ = false;
  plain_ = table_.is_plain();
  line_marks_.clear();
  subpath_lines_.clear();
}

std::size_t GraphParser::take_simple_edges(std::string_view& text, std::uint64_t line) {
  InputGraph& graph = record_->instance.input;
  static_assert(SimpleEdge::reach <= RawRecord::padding);
  if (!padded_ || in_subpaths_ || !table_.is_plain() || graph.decimals > 0 || round_to_) return 0;
  const std::size_t before = graph.edges.size();
  const char* at = text.data();
  const char* const end = at + text.size();
  SimpleEdge edge;
  for (; edge.read(at) && at + edge.length < end && graph.edges.size() < max_edges;
       at += edge.length + 1) {
    if (graph.edges.empty()) {
      table_.see_plain_row(edge.is_interval ? 4 : 3, at[edge.tail.text.size()]);
      graph.intervals = table_.has_intervals();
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

void GraphParser::read_line(std::string_view content, std::uint64_t line,
                            std::size_t leading_tabs) {
  line_ = line;
  if (record_->instance.input.edges.empty() && !in_subpaths_ && record_->origin.count.empty() &&
      parse_count(content)) {
    record_->origin.count = content;
    return;
  }
  plain_ = false;
  refuse_zero_bytes(content);
  if (is_subpaths_title(content)) {
    in_subpaths_ = true;
  } else if (in_subpaths_) {
    add_subpath(content, line);
  } else if (const std::optional<EdgeRow> row = table_.read_row(content, line, leading_tabs)) {
    read_edge(*row);
  }
}

void GraphParser::refuse_zero_bytes(std::string_view content) const {
  if (content.find('\0') == std::string_view::npos) return;
  fail("the line holds zero bytes; check the file for damage or mixed encodings");
}

void GraphParser::read_edge(EdgeRow row) {
  const bool is_interval = record_->instance.input.intervals = table_.has_intervals();
  const Decimal low = read_flow(row.low, row.has_decimal_commas);
  std::optional<Decimal> high = low;
  if (is_interval && is_among(lower_case(row.high), "|inf|+inf|infinity|")) {
    high.reset();
  } else if (is_interval) {
    high = read_flow(row.high, row.has_decimal_commas);
  }
  add_edge(row.tail, row.head, low, high);
  if (round_to_ && !is_interval) record_->annotations.measured.push_back(row.low);
}

// Leaves the text in a form that can be read again on its own.
Decimal GraphParser::read_flow(std::string_view& text, bool has_decimal_commas) {
  if (const auto whole = parse_count(text)) return {*whole, 0};
  if (is_ambiguous(text, '.')) dotted_ = text;
  saw_decimal_comma_ |= has_decimal_commas && text.find(',') != std::string_view::npos;
  if (saw_decimal_comma_ && !dotted_.empty())
    fail("among decimal commas, the point in " + quoted_excerpt(dotted_) +
         " may mark thousands or decimals; write the flows without thousands marks");
  std::optional<Number> number = Number::parse(text);
  if (auto ungrouped = number ? std::nullopt : without_grouping(text))
    number = Number::parse(text = record_->own(std::move(*ungrouped)));
  const auto flow = [&] { return "flow " + quoted_excerpt(text); };
  if (!number) fail(flow() + " is not a number; write it like 5 or 0.25");
  if (number->is_negative()) fail(flow() + " is negative; flows are 0 or more");
  if (!has_decimal_commas && is_ambiguous(text, ','))
    fail(flow() + " may have a thousands or a decimal comma; write it without a comma");
  if (round_to_ && !record_->instance.input.intervals) return number->rounded(*round_to_);
  const std::optional<Decimal> exact = number->without_dust();
  if (!exact)
    fail(flow() + " passes the limit of six decimal places; round it with mfd-correct --decimals");
  return *exact;
}

void GraphParser::add_edge(std::string_view tail, std::string_view head, Decimal low,
                           std::optional<Decimal> high) {
  InputGraph& graph = record_->instance.input;
  if (graph.edges.size() == max_edges)
    fail("the graph passes the limit of " + std::to_string(max_edges) + " edges; split it");
  const int places = std::max({graph.decimals, low.places, high.value_or(low).places});
  const auto scaled = [&](Decimal value) {
    if (const auto units = value.in_units_of(places)) return *units;
    fail(std::string("a flow passes the limit of 10^15") +
         (places > 0 ? " units of the last decimal place" : "") + "; scale the flows down");
  };
  if (places > graph.decimals) {
    for (Edge& edge : graph.edges) {
      edge.low = scaled({edge.low, graph.decimals});
      if (edge.high < max_flow || !graph.intervals) edge.high = scaled({edge.high, graph.decimals});
    }
    graph.decimals = places;
  }
  const NodeId tail_node = names_.find_or_add(tail);
  const Edge edge{tail_node, names_.find_or_add(head), scaled(low),
                  high ? scaled(*high) : max_flow};
  if (edge.low > edge.high) {
    fail("the interval " + decimal_text(edge.low, places) + ".." + decimal_text(edge.high, places) +
         " is backwards; write the low end first");
  }
  line_marks_.push_back({graph.edges.size(), line_});
  graph.edges.push_back(edge);
}

bool GraphParser::read_if_edge(std::string_view content, std::uint64_t line) {
  if (!table_.is_edge_after_all(content, names_)) return false;
  line_ = line;
  plain_ = false;
  refuse_zero_bytes(content);
  const std::optional<EdgeRow> row = table_.read_row(content, line, 0);
  if (row) read_edge(*row);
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
  table_.finish(names_);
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
