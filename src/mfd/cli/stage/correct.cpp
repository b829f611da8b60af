#include <algorithm>
#include <optional>

#include "mfd/cli/filter/filter.hpp"
#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/make_problem.hpp"
#include "mfd/core/model/record.hpp"
#include "mfd/fit/integer/nearest_flow.hpp"
#include "mfd/text/io/number.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd {
namespace {

struct CorrectionOptions {
  int decimals = 0;
  /// If set, each measurement becomes an interval of this many percent to either side.
  std::optional<Decimal> percent;
};

Flow within_limit(FlowSum units) {
  if (units > max_flow)
    throw Unsupported(
        "a weight passes the limit of 10^15 units of the last decimal place; use fewer --decimals");
  return static_cast<Flow>(units);
}

/// The measurement, give or take the percentage, widened to whole units.
void set_interval(Edge& edge, const Number& measured, const CorrectionOptions& options) {
  const FlowSum whole = 100 * FlowSum{power_of_ten(options.percent->places)};
  const FlowSum micros = measured.rounded(max_decimals).units;
  const FlowSum unit = whole * power_of_ten(max_decimals - options.decimals);
  edge.low = within_limit(micros * std::max<FlowSum>(whole - options.percent->units, 0) / unit);
  edge.high = within_limit((micros * (whole + options.percent->units) + unit - 1) / unit);
}

/// Replaces the record's flows by what its measured weights give. A record that has been corrected
/// before starts again from its measurements, so that errors do not pile up.
void correct_record(Record& record, const CorrectionOptions& options, Budget& budget) {
  if (record.annotations.measured.empty()) {
    if (record.instance.input.has_ranges())
      return record.warn("the graph has intervals, not measurements, and is passed on as it is");
    complete_measured(record);
  }
  InputGraph graph = record.instance.input;
  graph.decimals = options.decimals;
  graph.intervals = options.percent && graph.edge_count() > 0;
  std::size_t lost = 0;
  EdgeId first_lost = 0;
  for (EdgeId id = 0; id < graph.measurable_count(); ++id) {
    if (record.annotations.measured[id] == "*") continue;
    const Number measured = Number::parse(record.annotations.measured[id]).value();
    graph.edges[id].low = graph.edges[id].high =
        within_limit(measured.rounded(options.decimals).units);
    if (options.percent) set_interval(graph.edges[id], measured, options);
    if (graph.edges[id].high == 0 && measured.is_positive() && lost++ == 0) first_lost = id;
  }
  if (lost > 0) {
    record.warn("weight " + quoted_excerpt(record.annotations.measured[first_lost]) + " on " +
                graph.describe_edge(first_lost) + " rounds to 0" +
                (lost > 1 ? ", as do " + std::to_string(lost - 1) + " more" : "") +
                "; keep more places with --decimals");
  }
  record.annotations.correction = {};
  if (!options.percent) {
    // Edges that end at 0 stay in the graph, so no node turns into a source or a sink.
    const FlowGraph measured = make_problem(graph).graph;
    const std::vector<Flow> flows = nearest_flow(measured, budget);
    if (is_held_back(measured, flows))
      record.warn(
          "a flow has met the limit of 10^15, so there may be a nearer one; scale the weights "
          "down");
    FlowSum change = 0;
    for (EdgeId id = 0; id < flows.size(); ++id) {
      if (graph.edges[id].is_unmeasured()) continue;
      change += std::abs(flows[id] - graph.edges[id].low);
      graph.edges[id].low = graph.edges[id].high = flows[id];
    }
    record.annotations.correction = record.own(decimal_text(change, options.decimals));
  }
  replace_weights(record, std::move(graph));
}

}  // namespace

int run_correct(int argc, char** argv) {
  CommandLine command("mfd-correct",
                      "Turn measured weights into the nearest true flow, or into intervals.",
                      "mfd-correct coverage.csv | mfd-ilp -f paths");
  CorrectionOptions options;
  command.option("--decimals", "N", "Round to so many decimal places (default 0)",
                 [&](const std::string& text) {
                   options.decimals = static_cast<int>(whole_number(text, 0, max_decimals));
                 });
  command.option(
      "--intervals", "PERCENT", "Make each weight an interval, this far to either side",
      [&](std::string_view text) {
        options.percent =
            parse_decimal(text.substr(0, text.ends_with('%') ? text.size() - 1 : text.size()));
        if (!options.percent ||
            options.percent->in_units_of(max_decimals).value_or(max_flow) > 10'000'000'000) {
          throw UsageError(quoted_excerpt(text) + " is not a percentage from 0 to 10000");
        }
      });
  const CommonOptions common = command.parse(argc, argv);
  const auto correct = [&](Record& record, Context& context) {
    if (record.instance.has_both_strands()) return record.fail(record.instance.why_no_flow());
    try {
      correct_record(record, options, context.budget);
    } catch (const Unsupported& refusal) {  // the uncorrected weights need not be a flow
      record.reject(refusal.what(), false);
      record.fail(refusal.what());
    }
  };
  return run_filter(common, {correct, {}, options.decimals, true});
}

}  // namespace mfd
