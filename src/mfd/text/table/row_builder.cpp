#include "mfd/text/table/row_builder.hpp"

#include <algorithm>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/make_problem.hpp"
#include "mfd/core/model/strands.hpp"
#include "mfd/text/table/columns.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd {
void RowBuilder::begin(Record& record, Weights weights) {
  GraphBuilder::begin(record.instance.input);
  record_ = &record;
  weights_ = weights;
  marks_.clear();
  subpath_places_.clear();
  strands_.clear();
}

void RowBuilder::add_edge(const EdgeRow& row, Place place) {
  const Edge edge = at_place(place, [&] {
    return GraphBuilder::add_edge(row.tail, row.head, read_weight(row.weight, place));
  });
  record_->instance.input.intervals |= !row.weight.high.empty();
  if (row.strand == Strand::unknown) return;
  strands_.resize(names().names().size());
  for (const NodeId node : {edge.tail, edge.head})
    strands_[node] |= 1U << static_cast<unsigned>(row.strand);
}

void RowBuilder::add_node(NodeRow row, Place place) {
  const NodeId node = names().find(row.name);
  for (const Strand strand : {Strand::forward, Strand::reverse}) {
    if (node < strands_.size() && (strands_[node] >> static_cast<unsigned>(strand) & 1U) != 0 &&
        !row.facts.lies_on(strand))
      row.facts.add(strand);
  }
  at_place(place, [&] {
    GraphBuilder::add_node(row.name, read_weight(row.weight, place), std::move(row.facts));
  });
}

void RowBuilder::add_subpath(NodeList nodes, Place place) {
  at_place(place, [&] { GraphBuilder::add_subpath(std::move(nodes)); });
  subpath_places_.push_back(place);
}

void RowBuilder::add_reads(ReadClass reads, Place place) {
  at_place(place, [&] { GraphBuilder::add_reads(std::move(reads)); });
}

/// For the edge or node that is added next, whose place and measured text it notes.
Weight RowBuilder::read_weight(WeightText weight, Place place) {
  const bool is_interval = !weight.high.empty();
  const bool is_measurement = weights_.round_to && !is_interval;
  const auto read = [&](std::string_view& text) -> std::optional<Decimal> {
    if (is_unmeasured(text) ||
        (&text == &weight.high && is_among(lower_case(text), "|inf|+inf|infinity|")))
      return {};
    return read_flow(text, weight.has_decimal_commas, is_measurement);
  };
  const std::optional<Decimal> low = read(weight.low);
  const std::size_t next = record_->instance.input.edges.size();
  if (marks_.empty() || marks_.back().place.file != place.file ||
      place_of_edge(next).line != place.line)
    mark_edges(next, place);
  if (is_measurement) {
    record_->annotations.measured.resize(next + 1);
    record_->annotations.measured.back() = low ? weight.low : "*";
  }
  return {low.value_or(Decimal{0, 0}), is_interval ? read(weight.high) : low};
}

// Leaves the text in a form that can be read again on its own.
Decimal RowBuilder::read_flow(std::string_view& text, bool has_decimal_commas, bool rounds) {
  if (const auto whole = parse_count(text)) return {*whole, 0};
  if (const auto stored = weights_.are_stored_measurements ? parse_as_written(text) : std::nullopt)
    return *stored;
  std::optional<Number> number = Number::parse(text);
  if (auto ungrouped = number ? std::nullopt : without_grouping(text))
    number = Number::parse(text = record_->own(std::move(*ungrouped)));
  const auto refuse = [&](const char* cause) {
    return InvalidGraph("flow " + quoted_excerpt(text) + cause);
  };
  if (!number)
    throw refuse(" is not a number; write it like 5 or 0.25, or as NA if it was not measured");
  if (number->is_negative()) throw refuse(" is negative; flows are 0 or more");
  if (!has_decimal_commas && is_ambiguous(text, ','))
    throw refuse(" may have a thousands or a decimal comma; write it without a comma");
  if (rounds) return number->rounded(weights_.round_to.value_or(0));
  const std::optional<Decimal> exact = number->without_dust();
  if (!exact)
    throw refuse(" passes the limit of six decimal places; round it with mfd-correct --decimals");
  return *exact;
}

Place RowBuilder::place_of_edge(EdgeId id) const {
  const Mark& mark =
      std::ranges::partition_point(marks_, [&](const Mark& any) { return any.edge <= id; })[-1];
  return {mark.place.line + (id - mark.edge), mark.place.file};
}

void RowBuilder::finish(bool must_conserve) {
  Instance& instance = record_->instance;
  try {
    instance.problem = make_problem(instance.input);
    check_strands_agree(instance, record_->annotations.measured);
    must_conserve && !weights_.are_stored_measurements && !instance.has_both_strands()
        ? check_conservation(instance.input, instance.problem.graph)
        : instance.check_for_flow();
  } catch (const InvalidGraph& fault) {
    const EdgeId edge = fault.edge != none ? fault.edge : instance.input.measurable_count() - 1;
    throw ParseError(fault.subpath != none ? subpath_places_[fault.subpath] : place_of_edge(edge),
                     fault.what());
  }
  // If the graph has any interval, its single weights count as exact flows, not as measurements.
  if (!record_->annotations.measured.empty())
    instance.input.has_ranges() ? record_->annotations.measured.clear()
                                : complete_measured(*record_);
}

}  // namespace mfd
