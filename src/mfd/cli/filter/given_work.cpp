#include "mfd/cli/filter/given_work.hpp"

#include "mfd/exact/bound/independent_paths.hpp"
#include "mfd/exact/reduce/reduction_lines.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/solve/steps.hpp"
#include "mfd/text/stream/carried_lines.hpp"

namespace mfd {

void take_reduction(Record& record) {
  Problem& problem = record.instance.problem;
  if (!record.annotations.reduction || is_single_route(record.instance)) return;
  try {
    problem.contractible =
        contracted_edges_in(record.annotations.reduction, problem.graph.edge_count());
  } catch (const InvalidGraph& fault) {
    record.warn(std::string("its reduction is dropped, as ") + fault.what());
    record.annotations.reduction = {};
  }
}

std::optional<std::vector<Route>> given_safe_paths(const Record& record, const NameTable& names) {
  if (!record.annotations.safe_paths || is_single_route(record.instance)) return {};
  try {
    auto [routes, are_plain] =
        routes_in(record.annotations.safe_paths, record.instance.input, names);
    if (are_plain && find_unsafe(record.instance.problem.graph, routes) == nullptr)
      return std::move(routes);
  } catch (const InvalidGraph&) {  // the seal was forged, and they are found anew
  }
  return {};
}

std::optional<std::vector<Route>> given_independent_paths(Record& record, const NameTable& names) {
  if (!record.annotations.independent_paths) return {};
  const InputGraph& input = record.instance.input;
  const FlowGraph& graph = record.instance.problem.graph;
  const auto describe = [&](const Route& route) {
    return input.describe_nodes(input.nodes_of(route));
  };
  try {
    if (!graph.is_acyclic()) throw InvalidGraph("they cannot be checked where there are cycles");
    std::vector<Route> routes =
        routes_in(record.annotations.independent_paths, input, names).routes;
    if (const Route* const unsafe = find_unsafe(graph, routes))
      throw InvalidGraph(describe(*unsafe) + " is not shown to be safe by its excess flow");
    if (const auto both = find_dependent(graph, routes))
      throw InvalidGraph("one path can hold both " + describe(both->first) + " and " +
                         describe(both->second));
    return routes;
  } catch (const InvalidGraph& fault) {
    record.warn(std::string("its independent paths are not used, as ") + fault.what());
    return {};
  }
}

void adopt_edited_work(Record& record, const NameTable& names) {
  Annotations& notes = record.annotations;
  if (record.instance.is_no_flow || record.instance.problem.cap > no_limit) return;
  if (notes.edited_reduction && record.instance.is_surely_feasible()) {
    notes.reduction = std::exchange(notes.edited_reduction, {});
    take_reduction(record);
    if (notes.reduction) describe_reduction(record);
  }
  if (!notes.edited_independent_paths) return;
  notes.independent_paths = std::exchange(notes.edited_independent_paths, {});
  const std::optional<std::vector<Route>> routes = given_independent_paths(record, names);
  notes.independent_paths =
      routes ? lines_of_routes("@independent", *routes, record) : CarriedLines{};
  if (routes && !record.answer.fit) record.answer.raise(routes->size(), Proof::bound);
}

}  // namespace mfd
