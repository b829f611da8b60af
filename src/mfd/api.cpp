#include <algorithm>
#include <atomic>
#include <cmath>
#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/graph/make_problem.hpp"
#include "mfd/core/model/reads.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/search/thread_team.hpp"
#include "mfd/exact/solve/all_minima.hpp"
#include "mfd/exact/solve/solve.hpp"
#include "mfd/fit/fit.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "mfd/mfd.hpp"

namespace mfd {
namespace {

/// The caller's graph in the library's form. Throws InvalidGraph.
class Translation {
 public:
  explicit Translation(const api::Graph& graph)
      : given_names_(graph.names), most_flow_is_a_limit_(graph.most_flow_is_a_limit) {
    InputGraph& input = instance_.input;
    if (graph.edges.size() > max_edges) throw InvalidGraph(too_many_edges());
    if (graph.decimals < 0 || graph.decimals > 18)
      throw InvalidGraph("the decimals are not from 0 to 18");
    input.decimals = graph.decimals;
    for (const api::Edge& edge : graph.edges) {
      add_flow({id_of(edge.from), id_of(edge.to), edge.low, edge.high});
      input.intervals |= edge.low != edge.high && !input.edges.back().is_unmeasured();
    }
    std::unordered_set<api::Node> weighted;
    for (const api::NodeWeight& weight : graph.node_weights) {
      input.extras.push_back(Role::node);
      input.node_facts.emplace_back();
      add_flow({id_of(weight.node), id_of(weight.node), weight.low, weight.high});
      if (!weighted.insert(weight.node).second)
        throw InvalidGraph("node " + name_of(weight.node) + " has a second weight");
    }
    input.add_extra_ends(ids_of(graph.starts), ids_of(graph.ends));
    for (const std::vector<api::Node>& subpath : graph.subpaths)
      input.subpaths.push_back(ids_of(subpath));
    for (const api::Reads& reads : graph.reads) add_reads(reads);
    input.allows_cycles = graph.cycles;
    instance_.problem = make_problem(input);
    instance_.allow_only(graph.weights);
    if (!input.weights.empty() && input.weights.front() < 1)
      throw InvalidGraph("a given weight is not positive");
  }

  const Instance& instance() const { return instance_; }

  std::vector<api::Path> paths_of(const Answer& answer) const {
    const InputGraph& input = instance_.input;
    std::vector<api::Path> paths;
    if (!answer.paths) return paths;
    for (const WeightedPath& found : *answer.paths) {
      api::Path path{found.weight, given_nodes(input.nodes_of(found.route)), {}};
      std::copy_if(found.route.begin(), found.route.end(), std::back_inserter(path.edges),
                   [&](EdgeId id) { return id < input.edge_count(); });
      paths.push_back(std::move(path));
    }
    return paths;
  }

  std::vector<api::Node> given_nodes(const NodeList& ids) const {
    std::vector<api::Node> nodes;
    nodes.reserve(ids.size());
    for (const NodeId id : ids) nodes.push_back(nodes_[id]);
    return nodes;
  }

 private:
  std::string name_of(api::Node node) const {
    return node < given_names_.size() ? given_names_[node] : std::to_string(node);
  }

  void add_flow(const Edge& edge) {
    InputGraph& input = instance_.input;
    input.edges.push_back(edge);
    const bool is_open =
        edge.high == api::unlimited ||
        (edge.low < edge.high && edge.high == api::most_flow && !most_flow_is_a_limit_);
    if (is_open) input.edges.back().high = no_limit;
    if (0 <= edge.low && edge.low <= edge.high && (is_open ? edge.low : edge.high) <= max_flow)
      return;
    throw InvalidGraph("the flow on " +
                       input.describe_edge(static_cast<EdgeId>(input.edges.size() - 1)) +
                       " is negative, backwards or past the limit of 10^15");
  }

  void add_reads(const api::Reads& reads) {
    if (reads.count < 0 || reads.count > max_flow || reads.nodes.empty())
      throw InvalidGraph("reads have no nodes, or a count that is negative or past 10^15");
    NodeList nodes = ids_of(reads.nodes);
    if (!reads.mate.empty()) nodes.push_back(ReadClass::gap);
    std::ranges::copy(ids_of(reads.mate), std::back_inserter(nodes));
    instance_.input.reads.push_back({reads.count, std::move(nodes)});
  }

  NodeList ids_of(const std::vector<api::Node>& nodes) const {
    NodeList ids;
    for (const api::Node node : nodes) {
      if (!ids_.contains(node))
        throw InvalidGraph("a subpath, read, start or end names " + name_of(node) +
                           ", which is no node");
      ids.push_back(ids_.at(node));
    }
    return ids;
  }

  NodeId id_of(api::Node node) {
    const auto [entry, is_new] = ids_.try_emplace(node, instance_.input.node_count());
    if (!is_new) return entry->second;
    instance_.input.names.emplace_back(names_.emplace_back(name_of(node)));
    nodes_.push_back(node);
    return entry->second;
  }

  const std::vector<std::string>& given_names_;
  bool most_flow_is_a_limit_;
  Instance instance_;
  std::unordered_map<api::Node, NodeId> ids_;
  std::vector<api::Node> nodes_;
  std::deque<std::string> names_;
};

/// The public statuses are in the order of the library's, with `fitted` in the place of `feasible`.
template <class PublicStatus>
PublicStatus public_status(Status status) {
  return static_cast<PublicStatus>(status == Status::fitted ? Status::feasible : status);
}

/// Does the work within the options' limits, and verifies what comes of it.
Answer answer_of(const Instance& instance, const api::Options& options,
                 const std::function<void(Answer&, Budget&)>& work) {
  const int threads = std::clamp(options.threads, 1, 1024);
  std::optional<ThreadTeam> team;
  const Budget::Heartbeat start_team = [&] {
    if (!team) team.emplace(threads);
  };
  std::atomic<bool> is_cancelled = false;
  const api::Cancel cancel = [&] {
    if (!is_cancelled && options.cancel && options.cancel()) is_cancelled = true;
    return is_cancelled.load();
  };
  Budget budget(&start_team);
  budget.set_time_limit(std::max(0.0, options.time_limit_seconds));
  budget.set_cancellation(&cancel);
  Answer answer;
  try {
    // Making an arena takes longer than most graphs do.
    thread_local tbb::task_arena alone = ThreadTeam::arena_for(1);
    const auto run = [&] { work(answer, budget); };
    threads == 1 ? alone.execute(run) : ThreadTeam::arena_for(threads).execute(run);
  } catch (const Abandoned& cause) {
    answer.reason = cause.what();
  } catch (const Unsupported& refusal) {
    answer.reason = refusal.what();
  }
  if (is_cancelled && !answer.infeasible) answer.reason = "the call was cancelled";
  if (const auto fault = verify_answer(instance, answer))
    answer.reason = "internal error: " + *fault;
  return answer;
}

/// Throws InvalidGraph.
FitOptions translate(const api::FitOptions& given) {
  if (given.most_paths == 0 || given.effort == 0 || given.effort > FitOptions::most_effort ||
      given.dispersion == 0 || !is_usable_real(given.dispersion.value_or(1)) ||
      !is_usable_real(given.spread.value_or(0)) || !is_usable_real(given.penalty.value_or(0)) ||
      !is_usable_real(given.tolerance) || given.tolerance > 1e9)
    throw InvalidGraph("an option is negative, 0 where it must be positive, or far too large");
  return {.model = &fit_models()[static_cast<std::size_t>(given.model)],
          .most_paths = given.most_paths,
          .noise = {given.dispersion, given.spread},
          .penalty = given.penalty,
          .tolerance = std::llround(given.tolerance * 1e6),
          .effort = given.effort};
}

}  // namespace

api::Result api::decompose(const Graph& graph, const Options& options) {
  try {
    const Translation translation(graph);
    const Instance& instance = translation.instance();
    check_conservation(instance.input, instance.problem.graph);
    const Answer answer = answer_of(instance, options, [&](Answer& found, Budget& budget) {
      SolveOptions how;
      how.enough_paths = options.enough_paths;
      solve(instance, how, found, budget);
    });
    return {public_status<Status>(answer.status()), translation.paths_of(answer), answer.lower,
            answer.reason};
  } catch (const InvalidGraph& fault) {
    return {Status::invalid, {}, 0, fault.what()};
  }
}

api::SafePaths api::safe_paths(const Graph& graph, Safety safety, const Options& options) {
  try {
    const Translation translation(graph);
    const Instance& instance = translation.instance();
    check_conservation(instance.input, instance.problem.graph);
    std::optional<MinimumFacts> facts;
    const Answer answer = answer_of(instance, options, [&](Answer& found, Budget& budget) {
      if (safety == Safety::every_minimum)
        return find_minimum_facts(instance, found, facts, budget);
      if (!instance.input.weights.empty())
        throw Unsupported("given weights cannot be combined with safe paths");
      auto paths = any_decomposition(instance, found, budget);
      if (!paths) return;
      facts.emplace().safe_paths =
          instance.input.nodes_of(maximal_safe_paths(instance.problem.graph, *paths, budget));
      facts->is_complete = instance.is_surely_feasible();
      found.paths = std::move(paths);
    });
    SafePaths result{public_status<Status>(answer.status()),
                     {},
                     facts && facts->is_complete,
                     facts ? facts->is_unique : std::nullopt,
                     answer.reason};
    for (std::size_t at = 0; facts && at < facts->safe_paths.size(); ++at)
      result.paths.push_back(translation.given_nodes(facts->safe_paths[at]));
    return result;
  } catch (const InvalidGraph& fault) {
    return {Status::invalid, {}, false, {}, fault.what()};
  }
}

api::FitResult api::fit(const Graph& graph, const FitOptions& options) {
  FitResult result;
  try {
    const Translation translation(graph);
    const Answer answer =
        answer_of(translation.instance(), {options.time_limit_seconds, 1, {}, options.cancel},
                  [&](Answer& fitted, Budget& budget) {
                    mfd::fit(translation.instance(), translate(options), fitted, budget);
                  });
    result.status = public_status<FitStatus>(answer.status());
    result.reason = answer.reason;
    result.paths = translation.paths_of(answer);
    if (!answer.fit) return result;
    result.unexplained_reads = static_cast<double>(
        count_unexplained_reads(translation.instance(), answer.paths.value_or(Decomposition())));
    const auto unit =
        static_cast<double>(power_of_ten(answer.fit->terms.model->error_decimals(graph.decimals)));
    result.slacks = answer.fit->slacks;
    result.error = static_cast<double>(answer.fit->error) / unit;
    result.error_bound = static_cast<double>(answer.fit->bound) / unit;
    result.dispersion = answer.fit->terms.noise.dispersion;
    result.spread = answer.fit->terms.noise.spread;
  } catch (const InvalidGraph& fault) {
    result.status = FitStatus::invalid;
    result.reason = fault.what();
  }
  return result;
}

}  // namespace mfd
