#include "mfd/exact/solve/numbered_graph.hpp"

#include "mfd/core/base/text.hpp"
#include "mfd/exact/solve/steps.hpp"

namespace mfd {
namespace {

/// The user's own numbers, if they already are 0 to n - 1 in a topological order.
std::optional<std::vector<NodeId>> own_numbers(const Instance& instance) {
  const InputGraph& input = instance.input;
  const FlowGraph& graph = instance.problem.graph;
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
struct Subdivision {
  explicit Subdivision(const FlowGraph& graph)
      : number(graph.node_count()), middle(graph.edge_count(), none) {
    std::vector<NodeId> last_tail(graph.node_count(), none);
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      number[node] = count++;
      for (const EdgeId id : graph.out(node)) {
        if (std::exchange(last_tail[graph.edge(id).head], node) == node) middle[id] = count++;
      }
    }
  }

  std::vector<NodeId> number;
  std::vector<NodeId> middle;
  NodeId count = 0;
};

NodeList number_subpath(const FlowGraph& graph, const Subpath& subpath, const Subdivision& nodes) {
  NodeId at = graph.edge(subpath.front().front()).tail;
  NodeList numbers{nodes.number[at]};
  for (const EdgeSet& step : subpath) {
    if (step.size() != 1 || graph.edge(step.front()).tail != at) {
      throw Unsupported(
          "-f catfish cannot hold a subpath that has a choice of edges; leave out --reduced, or "
          "use the stream");
    }
    at = graph.edge(step.front()).head;
    if (nodes.middle[step.front()] != none) numbers.push_back(nodes.middle[step.front()]);
    numbers.push_back(nodes.number[at]);
  }
  return numbers;
}

}  // namespace

NumberedGraph::NumberedGraph(const Instance& instance, bool reduced) {
  if (instance.is_no_flow) throw Unsupported(instance.why_no_flow());
  if (instance.needs_walks())
    throw Unsupported("-f catfish cannot hold cycles, or subpaths with gaps; use the stream");
  Answer answer;
  Budget budget;
  if (check_feasible(instance, answer, budget)) {
    reduction_.emplace(instance.problem, reduced);
    if (!reduced && reduction_->reduced().graph.edge_count() == instance.input.edges.size())
      reduction_.reset();
  } else if (reduced) {
    throw Unsupported("an infeasible graph has no reduced form; leave out --reduced");
  }
  const Problem& problem = reduction_ ? reduction_->reduced() : instance.problem;
  Subdivision nodes(problem.graph);
  if (!reduction_ && nodes.count == problem.graph.node_count())
    nodes.number = own_numbers(instance).value_or(nodes.number);

  for (NodeId node = 0; node < nodes.count; ++node) names_.push_back(std::to_string(node));
  graph_.names.assign(names_.begin(), names_.end());
  graph_.intervals = instance.input.intervals || !instance.problem.graph.is_exact();
  for (EdgeId id = 0; id < problem.graph.edge_count(); ++id) {
    auto [tail, head, low, high] = problem.graph.edge(id);
    if (high == no_limit) high = max_flow;  // other solvers want a number, and this is large enough
    const NodeId middle = nodes.middle[id];
    graph_.edges.push_back(
        {nodes.number[tail], middle != none ? middle : nodes.number[head], low, high});
    origins_.push_back(id);
    if (middle == none) continue;
    graph_.edges.push_back({middle, nodes.number[head], low, high});
    origins_.push_back(none);
  }
  for (const Subpath& subpath : problem.subpaths)
    graph_.subpaths.push_back(number_subpath(problem.graph, subpath, nodes));
}

Decomposition NumberedGraph::restore(Decomposition paths) const {
  for (WeightedPath& path : paths) {
    for (EdgeId& id : path.route) id = origins_[id];
    std::erase(path.route, none);
  }
  if (reduction_) reduction_->expand(paths);
  return paths;
}

}  // namespace mfd
