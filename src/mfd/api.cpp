#include <algorithm>
#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "mfd/graph/make_problem.hpp"
#include "mfd/mfd.hpp"
#include "mfd/search/thread_team.hpp"
#include "mfd/solve/solve.hpp"

namespace mfd {
namespace {

/// The caller's graph in the library's form. Throws InvalidGraph.
class Translation {
 public:
  explicit Translation(const api::Graph& graph) {
    InputGraph& input = instance_.input;
    if (graph.edges.size() > max_edges)
      throw InvalidGraph("the graph passes the limit of " + std::to_string(max_edges) + " edges");
    for (const api::Edge& edge : graph.edges) {
      input.edges.push_back({id_of(edge.from), id_of(edge.to), edge.low, edge.high});
      input.intervals |= edge.low != edge.high && !input.edges.back().is_unmeasured();
      check_last_flow();
    }
    std::unordered_set<api::Node> weighted;
    for (const api::NodeWeight& weight : graph.node_weights) {
      input.edges.push_back({id_of(weight.node), id_of(weight.node), weight.low, weight.high});
      input.extras.push_back(Role::node);
      input.node_facts.emplace_back();
      check_last_flow();
      if (!weighted.insert(weight.node).second)
        throw InvalidGraph("node " + std::to_string(weight.node) + " has a second weight");
    }
    input.add_extra_ends(ids_of(graph.starts), ids_of(graph.ends));
    for (const std::vector<api::Node>& subpath : graph.subpaths)
      input.subpaths.push_back(ids_of(subpath));
    input.allows_cycles = graph.cycles;
    input.weights = graph.weights;
    std::sort(input.weights.begin(), input.weights.end());
    input.weights.erase(std::unique(input.weights.begin(), input.weights.end()),
                        input.weights.end());
    if (!input.weights.empty() && input.weights.front() < 1)
      throw InvalidGraph("a given weight is not positive");
    instance_.problem = make_problem(input);
    check_conservation(input, instance_.problem.graph);
  }

  const Instance& instance() const { return instance_; }
  api::Node node(NodeId id) const { return nodes_[id]; }

 private:
  void check_last_flow() const {
    const InputGraph& input = instance_.input;
    const Edge& edge = input.edges.back();
    if (0 <= edge.low && edge.low <= edge.high && edge.high <= max_flow) return;
    throw InvalidGraph("the flow on " +
                       input.describe_edge(static_cast<EdgeId>(input.edges.size() - 1)) +
                       " is negative, backwards or past the limit of 10^15");
  }

  NodeList ids_of(const std::vector<api::Node>& nodes) const {
    NodeList ids;
    for (const api::Node node : nodes) {
      if (!ids_.contains(node))
        throw InvalidGraph("a subpath, start or end names " + std::to_string(node) +
                           ", which is no node");
      ids.push_back(ids_.at(node));
    }
    return ids;
  }

  NodeId id_of(api::Node node) {
    const auto [entry, is_new] = ids_.try_emplace(node, instance_.input.node_count());
    if (!is_new) return entry->second;
    instance_.input.names.emplace_back(names_.emplace_back(std::to_string(node)));
    nodes_.push_back(node);
    return entry->second;
  }

  Instance instance_;
  std::unordered_map<api::Node, NodeId> ids_;
  std::vector<api::Node> nodes_;
  std::deque<std::string> names_;
};

api::Status public_status(Status status) {
  constexpr std::array statuses{api::Status::optimal, api::Status::feasible,
                                api::Status::infeasible, api::Status::unsolved,
                                api::Status::invalid};
  return statuses[static_cast<std::size_t>(status)];
}

Answer solve_translated(const Instance& instance, const api::Options& options) {
  Answer answer;
  const int threads = std::clamp(options.threads, 1, 1024);
  std::optional<ThreadTeam> team;
  const Budget::Heartbeat start_team = [&] {
    if (!team) team.emplace(threads);
  };
  Budget budget(&start_team);
  budget.set_time_limit(std::max(0.0, options.time_limit_seconds));
  try {
    ThreadTeam::arena_for(threads).execute([&] { solve(instance, {}, answer, budget); });
  } catch (const Abandoned& cause) {
    answer.reason = cause.what();
  } catch (const Unsupported& refusal) {
    answer.reason = refusal.what();
  }
  if (const auto fault = certify(instance, answer)) answer.reason = "internal error: " + *fault;
  return answer;
}

}  // namespace

api::Result api::decompose(const Graph& graph, const Options& options) {
  try {
    const Translation translation(graph);
    const InputGraph& input = translation.instance().input;
    const Answer answer = solve_translated(translation.instance(), options);
    Result result{public_status(answer.status()), {}, answer.lower, answer.reason};
    if (!answer.paths) return result;
    for (const WeightedPath& found : *answer.paths) {
      Path path{found.weight, {}, {}};
      for (const NodeId id : input.nodes_of(found.route))
        path.nodes.push_back(translation.node(id));
      std::copy_if(found.route.begin(), found.route.end(), std::back_inserter(path.edges),
                   [&](EdgeId id) { return id < input.edge_count(); });
      result.paths.push_back(std::move(path));
    }
    return result;
  } catch (const InvalidGraph& fault) {
    return {Status::invalid, {}, 0, fault.what()};
  }
}

}  // namespace mfd
