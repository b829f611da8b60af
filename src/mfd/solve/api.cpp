#include <algorithm>
#include <deque>
#include <unordered_map>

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
      input.intervals |= edge.low != edge.high;
      if (0 <= edge.low && edge.low <= edge.high && edge.high <= max_flow) continue;
      throw InvalidGraph("edge " +
                         input.describe_edge(static_cast<EdgeId>(input.edges.size() - 1)) +
                         " has a flow that is negative, backwards or past the limit of 10^15");
    }
    for (const std::vector<api::Node>& subpath : graph.subpaths) {
      NodeList& nodes = input.subpaths.emplace_back();
      for (const api::Node node : subpath) nodes.push_back(id_of(node));
    }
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

 private:
  NodeId id_of(api::Node node) {
    const auto [entry, is_new] = ids_.try_emplace(node, instance_.input.node_count());
    if (is_new) instance_.input.names.emplace_back(names_.emplace_back(std::to_string(node)));
    return entry->second;
  }

  Instance instance_;
  std::unordered_map<api::Node, NodeId> ids_;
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
    const Answer answer = solve_translated(Translation(graph).instance(), options);
    Result result{public_status(answer.status()), {}, answer.lower, answer.reason};
    if (!answer.paths) return result;
    for (const WeightedPath& found : *answer.paths) {
      Path path{found.weight,
                {graph.edges[found.route.front()].from},
                {found.route.begin(), found.route.end()}};
      for (const EdgeId id : found.route) path.nodes.push_back(graph.edges[id].to);
      result.paths.push_back(std::move(path));
    }
    return result;
  } catch (const InvalidGraph& fault) {
    return {Status::invalid, {}, 0, fault.what()};
  }
}

}  // namespace mfd
