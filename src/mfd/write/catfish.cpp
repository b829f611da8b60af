// The graph, or its Y-to-V reduction, as Catfish reads it: nodes numbered from 0, the one source,
// to the one sink, with integer flows and neither empty nor parallel edges. The minimum stays the
// same. Invalid graphs are left out.

#include <algorithm>
#include <numeric>

#include "mfd/graph/decimal.hpp"
#include "mfd/io/fields.hpp"
#include "mfd/reduce/y_to_v.hpp"
#include "mfd/solve/steps.hpp"
#include "mfd/write/formats.hpp"

namespace mfd {
namespace {

/// The user's own numbers, if they already are 0 to n - 1 in a topological order.
std::optional<std::vector<NodeId>> own_numbers(const Record& record) {
  const InputGraph& input = record.instance.input;
  const FlowGraph& graph = record.instance.problem.graph;
  if (input.node_count() != graph.node_count() || !input.extras.empty()) return {};
  std::vector<NodeId> numbers(graph.node_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    for (const auto& [named, node] : {std::pair(input.edges[id].tail, graph.edge(id).tail),
                                      std::pair(input.edges[id].head, graph.edge(id).head)}) {
      const std::uint64_t number = parse_count(input.names[named]).value_or(none);
      if (number >= graph.node_count() || std::to_string(number) != input.names[named]) return {};
      numbers[node] = static_cast<NodeId>(number);
    }
  }
  for (const Edge& edge : graph.edges()) {
    if (numbers[edge.tail] >= numbers[edge.head]) return {};
  }
  return numbers;
}

/// Each parallel edge but the first gets a node in its middle, numbered right after its tail.
class Subdivision {
 public:
  explicit Subdivision(const FlowGraph& graph)
      : number_(graph.node_count()), middle_(graph.edge_count(), none) {
    std::vector<NodeId> last_tail(graph.node_count(), none);
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      number_[node] = count_++;
      for (const EdgeId id : graph.out(node)) {
        if (std::exchange(last_tail[graph.edge(id).head], node) == node) middle_[id] = count_++;
      }
    }
  }

  void prefer(std::optional<std::vector<NodeId>> numbers) {
    if (numbers && count_ == numbers->size()) number_ = std::move(*numbers);
  }
  NodeId node_count() const { return count_; }
  NodeId number(NodeId node) const { return number_[node]; }
  NodeId middle(EdgeId id) const { return middle_[id]; }

 private:
  std::vector<NodeId> number_;
  std::vector<NodeId> middle_;
  NodeId count_ = 0;
};

void append_subpaths(std::string& text, const Problem& problem, const Subdivision& nodes) {
  if (!problem.subpaths.empty()) text += "subpaths\n";
  for (const Subpath& subpath : problem.subpaths) {
    NodeId at = problem.graph.edge(subpath.front().front()).tail;
    append_decimal(text, nodes.number(at));
    for (const EdgeSet& step : subpath) {
      if (step.size() != 1 || problem.graph.edge(step.front()).tail != at) {
        throw Unsupported(
            "-f catfish cannot hold a subpath that has a choice of edges; leave out --reduced, or "
            "use the stream");
      }
      at = problem.graph.edge(step.front()).head;
      if (nodes.middle(step.front()) != none)
        append_decimal(text += ' ', nodes.middle(step.front()));
      append_decimal(text += ' ', nodes.number(at));
    }
    text += " 1.0\n";
  }
}

template <bool reduced>
void append_catfish(std::string& text, const Record& record) {
  if (record.rejection) return;
  if (record.instance.is_no_flow) throw Unsupported(no_flow);
  if (record.instance.needs_walks())
    throw Unsupported("-f catfish cannot hold cycles, or subpaths with gaps; use the stream");
  Answer answer;
  Budget budget;
  const bool feasible = check_feasible(record.instance, answer, budget);
  if (reduced && !feasible)
    throw Unsupported("an infeasible graph has no reduced form; leave out --reduced");
  std::optional<Reduction> reduction;
  if (feasible) reduction.emplace(record.instance.problem, reduced);
  const bool unchanged = !feasible || (!reduced && reduction->reduced().graph.edge_count() ==
                                                       record.instance.input.edges.size());
  const Problem& problem = unchanged ? record.instance.problem : reduction->reduced();
  Subdivision nodes(problem.graph);
  if (unchanged) nodes.prefer(own_numbers(record));

  std::string graph_text(record.origin.header);
  append_decimal(graph_text += '\n', nodes.node_count());
  const bool has_intervals =
      record.instance.input.intervals || !record.instance.problem.graph.is_exact();
  const auto append_edge = [&](NodeId tail, NodeId head, const Edge& edge) {
    append_decimal(graph_text += '\n', tail);
    append_decimal(graph_text += ' ', head);
    append_decimal(graph_text += ' ', edge.low);
    if (has_intervals) append_decimal(graph_text += ' ', edge.high);
  };
  for (EdgeId id = 0; id < problem.graph.edge_count(); ++id) {
    const Edge& edge = problem.graph.edge(id);
    const NodeId middle = nodes.middle(id);
    if (middle != none) append_edge(nodes.number(edge.tail), middle, edge);
    append_edge(middle != none ? middle : nodes.number(edge.tail), nodes.number(edge.head), edge);
  }
  append_subpaths(graph_text += '\n', problem, nodes);
  text += graph_text;
}

}  // namespace

extern const Format catfish_format{.append = append_catfish<false>, .for_view = true};
extern const Format reduced_catfish_format{.append = append_catfish<true>};

}  // namespace mfd
