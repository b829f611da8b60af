#include "mfd/exact/solve/all_minima.hpp"

#include "mfd/core/graph/paths.hpp"
#include "mfd/core/graph/verify.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/solve/part_minima.hpp"
#include "mfd/exact/solve/solve.hpp"
#include "mfd/exact/solve/turns.hpp"

namespace mfd {
namespace {

template <typename Items>
void append_all(Items& items, Items more) {
  std::ranges::move(more, std::back_inserter(items));
}

/// Most genes have only as many routes as their minimum has paths. Then no node has two ways in and
/// two ways out, since the weights of those four routes could be shifted until one is 0. So each
/// route has an edge to itself, which fixes its weight.
bool takes_every_route(const FlowGraph& graph, std::size_t paths) {
  if (!graph.is_exact()) return false;
  std::vector<std::size_t> routes(graph.node_count());
  routes[FlowGraph::source] = 1;
  for (NodeId node = 0; node < graph.sink(); ++node) {
    for (const EdgeId id : graph.out(node)) {
      const Edge& edge = graph.edge(id);
      if (edge.low > 0) routes[edge.head] = std::min(routes[edge.head] + routes[node], paths + 1);
    }
  }
  return routes[graph.sink()] == paths;
}

/// The maximal ones among whole paths. Only one that starts or ends inside the graph can lie within
/// another.
std::vector<NodeList> whole_paths(const InputGraph& graph, std::vector<NodeList> paths) {
  std::ranges::sort(paths);
  const bool are_maximal = graph.extras.empty() && std::ranges::adjacent_find(paths) == paths.end();
  return are_maximal ? std::move(paths) : maximal_lists(std::move(paths));
}

class MinimaStudy {
 public:
  MinimaStudy(const Instance& instance, const Decomposition& minimum, MinimumFacts& facts)
      : instance_(instance),
        graph_(instance.input),
        minimum_(minimum),
        facts_(facts),
        reduction_(instance.problem),
        partition_(split_into_parts(reduction_.reduced())) {
    whole_.has_rival = facts_.is_unique == false;
  }

  void run(Ticks first_slice, Budget& budget) {
    distribute();
    whole_.has_rival |= other_weight_.has_value();
    parts_.run(budget, endless_ticks, {first_slice, tuning::minima_slices.growth_percent});
  }

  /// `has_run` is false where the minimum is not known.
  void write_down(bool has_run) {
    std::vector<NodeList> safe = graph_.nodes_of(direct_);
    std::vector<NodeList> candidates = safe;
    facts_.is_complete |= has_run && std::ranges::all_of(parts_, &PartMinima::is_complete);
    for (const PartMinima& part : parts_) {
      append_all(safe, part.proved());
      if (!facts_.is_complete) append_all(candidates, part.candidates());
    }
    if (has_run && parts_.is_done() && !whole_.has_rival) {
      facts_.is_unique = true;
      safe = whole_paths(graph_, std::move(safe));
    } else {
      append_all(safe, proved_at_first());
      safe = maximal_lists(without_bare_nodes(graph_, std::move(safe)));
    }
    facts_.safe_paths = std::move(safe);
    if (has_run)
      facts_.candidates =
          facts_.is_complete ? std::vector<NodeList>{} : maximal_lists(std::move(candidates));
    if (whole_.has_rival && !facts_.second) note_second();
  }

 private:
  /// A direct edge is a part of its own. Every minimum has one path on it, unless its low end is 0.
  void distribute() {
    direct_ = reduction_.project(minimum_);
    const FlowGraph& reduced = reduction_.reduced().graph;
    std::vector<Decomposition> shares = partition_.distribute(direct_, reduced.edge_count());
    for (std::size_t part = 0; part < shares.size(); ++part)
      parts_.emplace_back(whole_, partition_.parts[part], std::move(shares[part]));
    const std::vector<std::uint32_t> part_of = partition_.places(reduced.edge_count()).part;
    std::erase_if(direct_,
                  [&](const WeightedPath& path) { return part_of[path.route[0]] != none; });
    for (std::size_t index = 0; index < direct_.size(); ++index) {
      const Edge& edge = reduced.edge(direct_[index].route.front());
      if (edge.low < edge.high)
        other_weight_ = {index,
                         direct_[index].weight + (direct_[index].weight > edge.low ? -1 : 1)};
    }
    reduction_.expand(direct_);
  }

  /// The ordinary safe paths need no search, so they are outside the time limit.
  const std::vector<NodeList>& proved_at_first() {
    if (proved_at_first_) return *proved_at_first_;
    Budget unlimited;
    proved_at_first_ =
        graph_.nodes_of(maximal_safe_paths(instance_.problem.graph, minimum_, unlimited));
    append_all(*proved_at_first_, facts_.safe_paths);
    return *proved_at_first_;
  }

  /// Notes a second minimum, which differs from the known one in a single part or direct edge.
  void note_second() {
    Decomposition second = direct_;
    bool differs = other_weight_.has_value();
    if (other_weight_) second[other_weight_->first].weight = other_weight_->second;
    for (const PartMinima& part : parts_) {
      append_all(second, differs ? part.known() : part.rival().value_or(part.known()));
      differs |= part.rival().has_value();
    }
    if (!differs) return;
    if (const auto fault = find_fault(graph_, second))
      throw std::logic_error("internal error: " + *fault + "; please report this graph");
    sort_heaviest_first(facts_.second.emplace(std::move(second)));
    facts_.is_unique = false;
  }

  const Instance& instance_;
  const InputGraph& graph_;
  const Decomposition& minimum_;
  MinimumFacts& facts_;
  Reduction reduction_;
  Partition partition_;
  WholeMinimum whole_{instance_, reduction_,
                      [this]() -> const std::vector<NodeList>& { return proved_at_first(); },
                      facts_.is_complete ? facts_.safe_paths : facts_.candidates};
  Decomposition direct_;
  /// A direct path, and another weight that it may have.
  std::optional<std::pair<std::size_t, Flow>> other_weight_;
  Turns<PartMinima> parts_;
  std::optional<std::vector<NodeList>> proved_at_first_;
};

}  // namespace

void find_minimum_facts(const Instance& instance, Answer& answer,
                        std::optional<MinimumFacts>& facts, Budget& budget, Ticks first_slice) {
  const InputGraph& graph = instance.input;
  if (instance.needs_walks())
    throw Unsupported(
        "--minimum cannot be combined with cycles, or with gaps in subpaths; drop the option");
  if (!graph.weights.empty())
    throw Unsupported("--minimum cannot be combined with given weights; drop the option");
  if (instance.problem.is_cap_too_low()) throw Abandoned(too_large_to_prove);
  answer.drop_unconfirmed();
  solve(instance, {}, answer, budget);
  if (!answer.paths) return;
  if (facts && facts->second && answer.closed() &&
      reads_the_same(graph, *facts->second, *answer.paths)) {
    facts->second.reset();  // another stage has made it the answer
    facts->is_unique.reset();
  }
  if (facts && facts->is_decided()) return;
  if (!facts) facts.emplace();
  if (answer.closed() && instance.problem.subpaths.empty() &&
      takes_every_route(instance.problem.graph, answer.paths->size())) {
    *facts = {whole_paths(graph, graph.nodes_of(*answer.paths)), true, {}, true, {}};
    return;
  }
  if (!answer.closed() && facts->is_complete) return;
  MinimaStudy study(instance, *answer.paths, *facts);
  try {
    if (answer.closed()) {
      answer.reason.clear();
      study.run(first_slice, budget);
    }
  } catch (const Abandoned& cause) {
    if (!budget.expired()) answer.reason = cause.what();
  }
  study.write_down(answer.closed());
}

}  // namespace mfd
