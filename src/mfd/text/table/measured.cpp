#include "mfd/text/table/measured.hpp"

#include <algorithm>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/make_problem.hpp"
#include "mfd/text/io/number.hpp"

namespace mfd {
namespace {

/// A graph's unit is its last decimal place that is in use, as the next reader will find it.
void drop_unused_places(InputGraph& graph) {
  const auto ends_in_zero = [](const Edge& edge) {
    return edge.low % 10 == 0 && (edge.high % 10 == 0 || edge.is_unlimited());
  };
  for (; graph.decimals > 0 && std::all_of(graph.edges.begin(), graph.edges.end(), ends_in_zero);
       --graph.decimals) {
    for (Edge& edge : graph.edges) {
      edge.low /= 10;
      if (!edge.is_unlimited()) edge.high /= 10;
    }
  }
}

bool has_same_flows(const InputGraph& a, const InputGraph& b) {
  const auto same = [](const Edge& x, const Edge& y) { return x.low == y.low && x.high == y.high; };
  return a.decimals == b.decimals && a.intervals == b.intervals &&
         std::equal(a.edges.begin(), a.edges.end(), b.edges.begin(), same);
}

constexpr int finest_place = 18;

/// Six places, but at least seven digits of the largest weight and, where it has decimals, at most
/// twelve.
int useful_places(FlowSum largest_in_finest_units) {
  const auto units_of = [&](int places) {
    return largest_in_finest_units / power_of_ten(finest_place - places);
  };
  int places = max_decimals;
  while (places < finest_place && units_of(places) < power_of_ten(6)) ++places;
  while (places > 0 && units_of(places) >= power_of_ten(12)) --places;
  return places;
}

}  // namespace

void complete_measured(Record& record) {
  const InputGraph& graph = record.instance.input;
  std::vector<std::string_view>& measured = record.annotations.measured;
  measured.resize(graph.measurable_count());
  for (EdgeId id = 0; id < measured.size(); ++id) {
    if (!measured[id].empty()) continue;
    graph.append_flow(record.owned.emplace_front(), graph.edges[id]);
    measured[id] = record.owned.front();
  }
}

void replace_weights(Record& record, InputGraph graph) {
  drop_unused_places(graph);
  if (has_same_flows(graph, record.instance.input)) return;

  if (!graph.weights.empty() && graph.decimals != record.instance.input.decimals) {
    record.warn("the given weights are dropped, since the graph's unit has changed");
    graph.weights.clear();
  }
  record.clear_results();
  record.origin.verbatim = {};
  record.instance = Instance::of(std::move(graph));
}

void restore_measured(Record& record) {
  std::vector<std::string_view>& measured = record.annotations.measured;
  if (measured.empty()) return;
  std::vector<std::optional<Number>> numbers;
  FlowSum largest = 0;
  for (const std::string_view text : measured) {
    if (const auto& number = numbers.emplace_back(Number::parse(text)))
      largest = std::max(largest, number->rounded(finest_place).units);
  }
  InputGraph graph = record.instance.input;
  graph.decimals = useful_places(largest);
  graph.intervals = false;
  bool is_rounded = false;
  for (EdgeId id = 0; id < numbers.size(); ++id) {
    const std::optional<Number>& number = numbers[id];
    if (!number) continue;
    const auto units =
        static_cast<Flow>(std::clamp<FlowSum>(number->rounded(graph.decimals).units, 0, max_flow));
    graph.edges[id].low = graph.edges[id].high = units;
    is_rounded |= FlowSum{units} * power_of_ten(finest_place - graph.decimals) !=
                  number->rounded(finest_place).units;
  }
  if (!is_rounded) measured.clear();
  record.annotations.correction = {};
  replace_weights(record, std::move(graph));
}

}  // namespace mfd
