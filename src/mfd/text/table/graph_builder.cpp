#include "mfd/text/table/graph_builder.hpp"

#include <algorithm>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/make_problem.hpp"
#include "mfd/core/model/reads.hpp"
#include "mfd/text/table/columns.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd {
namespace {

void check_strands_agree(const Record& record) {
  const InputGraph& graph = record.instance.input;
  const std::vector<std::string_view>& measured = record.annotations.measured;
  for (EdgeId id = 0; record.instance.has_both_strands() && id < graph.measurable_count(); ++id) {
    const EdgeId first = record.instance.problem.mirrors.first(id);
    if (graph.edges[id].low != graph.edges[first].low ||
        graph.edges[id].high != graph.edges[first].high ||
        (id < measured.size() && measured[id] != measured[first]))
      throw InvalidGraph(
          graph.describe_edge(id) +
              " and its mirror image share one measurement; give both the same weight",
          id);
  }
}

constexpr std::uint8_t forward_bit = 1;
constexpr std::uint8_t reverse_bit = 2;

}  // namespace

void GraphBuilder::begin(Record& record, Weights weights) {
  record_ = &record;
  weights_ = weights;
  names_.clear();
  marks_.clear();
  subpath_places_.clear();
  has_weight_.clear();
  strands_.clear();
}

void GraphBuilder::add_edge(const EdgeRow& row, Place place) {
  InputGraph& graph = record_->instance.input;
  place_ = place;
  add_weight(row.tail, row.head, row.weight);
  graph.intervals |= !row.weight.high.empty();
  if (row.strand == 0) return;
  strands_.resize(names_.names().size());
  for (const NodeId node : {graph.edges.back().tail, graph.edges.back().head})
    strands_[node] |= row.strand == '+' ? forward_bit : reverse_bit;
}

void GraphBuilder::add_node(NodeRow row, Place place) {
  InputGraph& graph = record_->instance.input;
  place_ = place;
  add_weight(row.name, row.name, row.weight);
  const NodeId node = graph.edges.back().tail;
  for (const auto& [bit, tag] :
       {std::pair(forward_bit, "strand=+"), std::pair(reverse_bit, "strand=-")}) {
    if (node < strands_.size() && (strands_[node] & bit) != 0 &&
        std::ranges::count(row.facts.tags, tag) == 0)
      row.facts.tags.emplace_back(tag);
  }
  graph.extras.push_back(Role::node);
  graph.node_facts.push_back(std::move(row.facts));
  has_weight_.resize(names_.names().size());
  if (std::exchange(has_weight_[node], 1) != 0)
    fail("node " + quoted_excerpt(row.name) + " has a second weight; keep one");
}

void GraphBuilder::add_subpath(NodeList nodes, Place place) {
  std::vector<NodeList>& subpaths = record_->instance.input.subpaths;
  place_ = place;
  if (subpaths.size() == max_subpaths)
    fail("the graph passes the limit of " + std::to_string(max_subpaths) +
         " subpaths; drop the repeats, or take a sample");
  subpaths.push_back(std::move(nodes));
  subpath_places_.push_back(place);
}

void GraphBuilder::add_reads(ReadClass reads, Place place) {
  std::vector<ReadClass>& all = record_->instance.input.reads;
  place_ = place;
  if (all.size() == max_read_classes) fail(too_many_read_classes());
  tidy_gaps(reads.nodes);
  if (reads.nodes.empty()) fail("the reads name no node; write `count node node ...`");
  all.push_back(std::move(reads));
}

void GraphBuilder::add_weight(std::string_view tail, std::string_view head, WeightText weight) {
  const bool is_interval = !weight.high.empty();
  const bool is_measurement = weights_.round_to && !is_interval;
  const auto read = [&](std::string_view& text) -> std::optional<Decimal> {
    if (is_unmeasured(text) ||
        (&text == &weight.high && is_among(lower_case(text), "|inf|+inf|infinity|")))
      return {};
    return read_flow(text, weight.has_decimal_commas, is_measurement);
  };
  const std::optional<Decimal> low = read(weight.low);
  add_range(tail, head, low.value_or(Decimal{0, 0}), is_interval ? read(weight.high) : low);
  if (!is_measurement) return;
  record_->annotations.measured.resize(record_->instance.input.edges.size());
  record_->annotations.measured.back() = low ? weight.low : "*";
}

// Leaves the text in a form that can be read again on its own.
Decimal GraphBuilder::read_flow(std::string_view& text, bool has_decimal_commas, bool rounds) {
  if (const auto whole = parse_count(text)) return {*whole, 0};
  if (const auto stored = weights_.are_stored_measurements ? parse_as_written(text) : std::nullopt)
    return *stored;
  std::optional<Number> number = Number::parse(text);
  if (auto ungrouped = number ? std::nullopt : without_grouping(text))
    number = Number::parse(text = record_->own(std::move(*ungrouped)));
  const auto flow = [&] { return "flow " + quoted_excerpt(text); };
  if (!number)
    fail(flow() + " is not a number; write it like 5 or 0.25, or as NA if it was not measured");
  if (number->is_negative()) fail(flow() + " is negative; flows are 0 or more");
  if (!has_decimal_commas && is_ambiguous(text, ','))
    fail(flow() + " may have a thousands or a decimal comma; write it without a comma");
  if (rounds) return number->rounded(weights_.round_to.value_or(0));
  const std::optional<Decimal> exact = number->without_dust();
  if (!exact)
    fail(flow() + " passes the limit of six decimal places; round it with mfd-correct --decimals");
  return *exact;
}

void GraphBuilder::add_range(std::string_view tail, std::string_view head, Decimal low,
                             std::optional<Decimal> high) {
  InputGraph& graph = record_->instance.input;
  if (graph.edges.size() == max_edges) fail(too_many_edges());
  const int places = std::max({graph.decimals, low.places, high.value_or(low).places});
  const auto scaled = [&](Decimal value) {
    if (const auto units = value.in_units_of(places)) return *units;
    fail(std::string("a flow passes the limit of 10^15") +
         (places > 0 ? " units of the last decimal place" : "") + "; scale the flows down");
  };
  if (places > graph.decimals) {
    for (Edge& edge : graph.edges) {
      if (!edge.is_unlimited()) edge.high = scaled({edge.high, graph.decimals});
      edge.low = scaled({edge.low, graph.decimals});
    }
    graph.decimals = places;
  }
  const NodeId tail_node = names_.find_or_add(tail);
  const Edge edge{tail_node, names_.find_or_add(head), scaled(low),
                  high ? scaled(*high) : no_limit};
  if (edge.low > edge.high) {
    fail("the interval " + decimal_text(edge.low, places) + ".." + decimal_text(edge.high, places) +
         " is backwards; write the low end first");
  }
  if (marks_.empty() || marks_.back().place.file != place_.file ||
      place_of_edge(graph.edges.size()).line != place_.line)
    mark_edges(graph.edges.size(), place_);
  graph.edges.push_back(edge);
}

Place GraphBuilder::place_of_edge(EdgeId id) const {
  const Mark& mark =
      std::ranges::partition_point(marks_, [&](const Mark& any) { return any.edge <= id; })[-1];
  return {mark.place.line + (id - mark.edge), mark.place.file};
}

void GraphBuilder::end_nodes() {
  record_->instance.input.names.assign(names_.names().begin(), names_.names().end());
}

void GraphBuilder::finish(bool must_conserve) {
  Instance& instance = record_->instance;
  try {
    instance.problem = make_problem(instance.input);
    check_strands_agree(*record_);
    must_conserve && !weights_.are_stored_measurements && !instance.has_both_strands()
        ? check_conservation(instance.input, instance.problem.graph)
        : instance.check_for_flow();
  } catch (const InvalidGraph& fault) {
    if (fault.edge != none) place_ = place_of_edge(fault.edge);
    if (fault.subpath != none) place_ = subpath_places_[fault.subpath];
    fail(fault.what());
  }
  // If the graph has any interval, its single weights count as exact flows, not as measurements.
  if (!record_->annotations.measured.empty())
    instance.input.has_ranges() ? record_->annotations.measured.clear()
                                : complete_measured(*record_);
}

}  // namespace mfd
