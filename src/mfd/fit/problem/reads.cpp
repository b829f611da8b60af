#include "mfd/fit/problem/reads.hpp"

#include "mfd/core/graph/components.hpp"
#include "mfd/core/model/reads.hpp"

namespace mfd {
namespace {

class ReadResolver {
 public:
  explicit ReadResolver(const Instance& instance)
      : input_(instance.input),
        graph_(instance.problem.graph),
        given_(input_.digraph()),
        finder_(input_.given_edges()),
        extras_(input_) {
    components_.find(graph_, [](EdgeId) { return true; });
  }

  /// Whether the twins are linked just where the nodes are, and have no gap that leads backward.
  bool runs_alike(const NodeList& nodes, const NodeList& twins) const {
    const auto rank = [&](NodeId node) {
      return components_.of(graph_.edge(extras_.find(Role::node, node)).tail);
    };
    for (std::size_t at = 1; at < twins.size(); ++at) {
      if (finder_.between(nodes[at - 1], nodes[at]).empty() !=
              finder_.between(twins[at - 1], twins[at]).empty() ||
          (twins[at] == ReadClass::gap && rank(twins[at - 1]) > rank(twins[at + 1])))
        return false;
    }
    return !twins.empty();
  }

  /// Adds the origin of these nodes, and their placements.
  void add(const NodeList& nodes, ReadRoutes& read) {
    routes_.assign(1, {});
    bool starts_run = true;
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      if (nodes[at] == ReadClass::gap) continue;
      const auto link = finder_.between(nodes[at], at + 1 < nodes.size() ? nodes[at + 1] : none);
      // A link implies both of its nodes. But a first node that has an entry of its own is the
      // origin, so that the read also says which link is taken from there.
      const bool is_origin = at == 0 && extras_.find(Role::node, nodes[at]) != none;
      if ((is_origin || (starts_run && link.empty())) && !take(ways_through(nodes[at]), true))
        break;
      if (!link.empty() && !take({link.begin(), link.end()}, starts_run && !is_origin)) break;
      starts_run = link.empty();
    }
    for (Route& route : routes_) {
      if (route.empty()) continue;
      if (std::ranges::count(read.origin, route.front()) == 0) read.origin.push_back(route.front());
      read.placements.push_back(std::move(route));
    }
  }

 private:
  /// A path takes one of them each time that it passes the node.
  EdgeSet ways_through(NodeId node) const {
    if (const EdgeId own = extras_.find(Role::node, node); own != none) return {own};
    const auto side = [&](std::span<const EdgeId> edges, Role role) {
      EdgeSet ways(edges.begin(), edges.end());
      if (const EdgeId extra = extras_.find(role, node); extra != none) ways.push_back(extra);
      return ways;
    };
    EdgeSet in = side(given_.in(node), Role::start);
    EdgeSet out = side(given_.out(node), Role::end);
    return out.empty() || (!in.empty() && in.size() < out.size()) ? in : out;
  }

  /// Lets each route go on by any of the ways. False if they lie behind the routes.
  bool take(const EdgeSet& ways, bool follows_gap) {
    const Route& route = routes_.front();
    if (follows_gap && !route.empty() && std::ranges::count(ways, route.back()) > 0) return true;
    const auto lies_ahead = [&](EdgeId id) {
      return components_.of(graph_.edge(route.back()).head) <= components_.of(graph_.edge(id).tail);
    };
    if (follows_gap && !route.empty() && std::ranges::none_of(ways, lies_ahead)) return false;
    // Too many choices are left open. Those of the origin are few enough, as the edges are.
    if (!route.empty() && routes_.size() * ways.size() > tuning::most_placements) return true;
    const std::size_t before = routes_.size();
    for (std::size_t way = ways.size(); way-- > 0;) {
      for (std::size_t at = 0; at < before; ++at)
        (way == 0 ? routes_[at] : routes_.emplace_back(Route(routes_[at]))).push_back(ways[way]);
    }
    return true;
  }

  const InputGraph& input_;
  const FlowGraph& graph_;
  Digraph given_;
  EdgeFinder finder_;
  ExtraFinder extras_;
  Components components_;
  std::vector<Route> routes_;
};

void add_mirror_images(ReadRoutes& read, const Mirrors& mirrors) {
  if (mirrors.empty()) return;
  for (Route image : std::vector(read.placements)) {
    for (EdgeId& id : image) id = mirrors[id];
    if (std::ranges::count(read.origin, image.front()) == 0) read.origin.push_back(image.front());
    read.placements.push_back(std::move(image));
  }
}

double times_held(const Route& route, const std::vector<double>& passes, bool may_repeat) {
  double least = INFINITY;
  for (const EdgeId id : route)
    least =
        std::min(least, passes[id] + 1 -
                            (may_repeat ? static_cast<double>(std::ranges::count(route, id)) : 1));
  return std::max(least, 0.0);
}

}  // namespace

std::vector<ReadRoutes> resolve_reads(const Instance& instance) {
  std::vector<ReadRoutes> reads;
  if (instance.input.reads.empty()) return reads;
  ReadResolver resolver(instance);
  const RepeatCopies copies(instance.input);
  const std::vector<double> credits = credit_of_edges(instance.input);
  const ExtraFinder extras(instance.input);
  for (const auto& [count, nodes, by_sample] : instance.input.reads) {
    if (count == 0) continue;
    ReadRoutes& read = reads.emplace_back(ReadRoutes{static_cast<double>(count), {}, {}});
    resolver.add(nodes, read);
    if (const NodeList twin = copies.twin(nodes); resolver.runs_alike(nodes, twin)) {
      resolver.add(twin, read);
      read.count *= tuning::credit_in_repeat;
    }
    double credit = 1;
    for (const NodeId node : nodes) {
      const EdgeId id = node == ReadClass::gap ? none : extras.find(Role::node, node);
      if (id != none) credit = std::min(credit, credits[id]);
    }
    read.count *= credit;
    add_mirror_images(read, instance.problem.mirrors);
    std::ranges::sort(read.origin);
  }
  return reads;
}

std::vector<double> credit_of_edges(const InputGraph& graph) {
  std::vector<double> credits(graph.edges.size(), 1);
  for (std::size_t node = 0; !graph.reads.empty() && node < graph.node_facts.size(); ++node) {
    if (graph.node_facts[node].has<LoneVariant>())
      credits[graph.edge_count() + node] = tuning::credit_of_lone_variant;
  }
  return credits;
}

double cost_of_reads(const Instance& instance, const CountedWalks& walks) {
  const std::vector<ReadRoutes> reads = resolve_reads(instance);
  if (reads.empty()) return 0;
  std::vector<double> holding(reads.size());
  std::vector<double> passing(reads.size());
  std::vector<double> passes(instance.problem.graph.edge_count());
  for (const CountedWalk& walk : walks) {
    for (const auto& [id, count] : walk.uses) passes[id] = static_cast<double>(count);
    const auto weight = static_cast<double>(walk.weight);
    for (std::size_t at = 0; at < reads.size(); ++at) {
      for (const EdgeId id : reads[at].origin) passing[at] += weight * passes[id];
      for (const Route& route : reads[at].placements)
        holding[at] += weight * times_held(route, passes, instance.has_cycles());
    }
    for (const Use& use : walk.uses) passes[use.edge] = 0;
  }
  double cost = 0;
  for (std::size_t at = 0; at < reads.size(); ++at)
    cost -= reads[at].count * std::log(read_chance(holding[at], passing[at]));
  return cost;
}

std::optional<InputGraph> weigh_by_reads(const Instance& instance) {
  if (instance.input.reads.empty() ||
      !std::ranges::all_of(instance.input.edges, &Edge::is_unmeasured))
    return {};
  InputGraph graph = instance.input;
  const EdgeFinder finder(graph.given_edges());
  const ExtraFinder extras(graph);
  std::vector<FlowSum> counts(graph.measurable_count());
  for (const auto& [count, nodes, by_sample] : graph.reads) {
    for (std::size_t at = 1; at < nodes.size(); ++at) {
      if (const auto link = finder.between(nodes[at - 1], nodes[at]); !link.empty())
        counts[link.front()] += count;
    }
    if (const EdgeId id = extras.find(Role::node, nodes.front()); id != none) counts[id] += count;
  }
  instance.problem.mirrors.add_up(counts);
  // A node has more reads the longer it is, so it counts only where there is no edge.
  for (EdgeId id = 0; id < (graph.edge_count() > 0 ? graph.edge_count() : counts.size()); ++id)
    graph.edges[id].low = graph.edges[id].high =
        static_cast<Flow>(std::min<FlowSum>(counts[id], max_flow));
  return graph;
}

}  // namespace mfd
