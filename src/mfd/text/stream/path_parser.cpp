#include "mfd/text/stream/path_parser.hpp"

#include <algorithm>

#include "mfd/core/graph/paths.hpp"
#include "mfd/text/io/number.hpp"

namespace mfd {

NodeList PathParser::nodes_in_fields(std::size_t first, const std::string& subject) const {
  NodeList nodes;
  nodes.reserve(fields_.size());
  for (std::size_t at = first; at < fields_.size(); ++at) {
    nodes.push_back(names_.find(fields_[at]));
    if (nodes.back() == none)
      throw InvalidGraph(subject + " names " + quoted_excerpt(fields_[at]) + ", which is no node");
  }
  return nodes;
}

NodeList PathParser::read_nodes(std::string_view text) {
  split_fields(text, ' ', fields_, storage_);
  return nodes_in_fields(0, "a safe path");
}

void PathParser::read_path(std::string_view text) {
  split_fields(text, ' ', fields_, storage_);
  const std::string subject = "path " + std::to_string(paths_.size() + 1);
  const std::string_view weight_text = fields_.empty() ? "" : fields_.front();
  const std::optional<Decimal> decimal =
      graph_.decimals > max_decimals ? parse_as_written(weight_text) : parse_decimal(weight_text);
  const std::optional<Flow> weight =
      decimal ? decimal->in_units_of(graph_.decimals, flow_ceiling) : std::nullopt;
  if (!weight) {
    throw InvalidGraph(subject + " has weight " + quoted_excerpt(weight_text) +
                       ", which is no positive number of the graph's units");
  }
  const NodeList nodes = nodes_in_fields(1, subject);
  if (!finder_) finder_.emplace(graph_.given_edges());
  Route route;
  route.reserve(nodes.size());
  for (std::size_t at = 1; at < nodes.size(); ++at) {
    const auto edges = finder_->between(nodes[at - 1], nodes[at]);
    if (edges.empty()) {
      throw InvalidGraph(subject + " steps along " +
                         graph_.describe_nodes({nodes[at - 1], nodes[at]}) + ", which is no edge");
    }
    if (edges.size() > 1) open_steps_.push_back({paths_.size(), route.size(), edges});
    route.push_back(edges.front());
  }
  paths_.push_back({*weight, std::move(route)});
  first_nodes_.push_back(nodes.empty() ? none : nodes.front());
}

void PathParser::read_choices(std::string_view text) {
  split_fields(text, ' ', fields_, storage_);
  for (; !fields_.empty(); fields_.pop_back(), open_steps_.pop_back()) {
    const std::uint64_t choice = parse_count(fields_.back()).value_or(0);
    if (open_steps_.empty() || open_steps_.back().path + 1 != paths_.size() || choice < 1 ||
        choice > open_steps_.back().edges.size()) {
      throw InvalidGraph("path " + std::to_string(paths_.size()) +
                         " takes a parallel edge that is not there");
    }
    paths_.back().route[open_steps_.back().step] = open_steps_.back().edges[choice - 1];
  }
}

Decomposition PathParser::finish() {
  if (!open_steps_.empty()) choose_parallel_edges();
  const ExtraFinder extras(graph_);
  for (std::size_t index = 0; index < paths_.size(); ++index) {
    Route& route = paths_[index].route;
    if (first_nodes_[index] != none) route = extras.complete(first_nodes_[index], std::move(route));
  }
  return std::move(paths_);
}

void PathParser::choose_parallel_edges() {
  std::vector<FlowSum> carried = sums_on_edges(paths_, graph_.edges.size());
  for (const OpenStep& step : open_steps_) carried[step.edges.front()] -= paths_[step.path].weight;
  std::stable_sort(open_steps_.begin(), open_steps_.end(),
                   [&](const OpenStep& a, const OpenStep& b) {
                     return std::pair(a.edges.front(), paths_[b.path].weight) <
                            std::pair(b.edges.front(), paths_[a.path].weight);
                   });
  for (auto first = open_steps_.begin(); first != open_steps_.end();) {
    const auto end = std::find_if(first, open_steps_.end(), [&](const OpenStep& step) {
      return step.edges.front() != first->edges.front();
    });
    choose_among({first, end}, carried);
    first = end;
  }
}

// Bin packing, by backtracking from the heaviest path down.
void PathParser::choose_among(std::span<OpenStep> steps, std::vector<FlowSum>& carried) {
  constexpr std::size_t most_work = 50'000'000;
  const std::span<const EdgeId> edges = steps.front().edges;
  const auto weight_at = [&](std::size_t depth) { return paths_[steps[depth].path].weight; };
  FlowSum unplaced = 0;
  for (std::size_t depth = 0; depth < steps.size(); ++depth) unplaced += weight_at(depth);
  const auto can_still_work = [&] {
    FlowSum lacking = 0;
    for (const EdgeId id : edges) {
      if (carried[id] > graph_.edges[id].high && !graph_.edges[id].is_unlimited()) return false;
      lacking += std::max<FlowSum>(0, graph_.edges[id].low - carried[id]);
    }
    return lacking <= unplaced;
  };
  const auto shift = [&](std::size_t depth, std::size_t choice, Flow sign) {
    carried[edges[choice]] += sign * weight_at(depth);
    unplaced -= sign * weight_at(depth);
  };
  std::vector<std::size_t> chosen;
  std::size_t next = 0;
  for (std::size_t work = 0; chosen.size() < steps.size(); work += edges.size()) {
    const std::string step = work > most_work || (next == edges.size() && chosen.empty())
                                 ? graph_.describe_edge(edges.front())
                                 : "";
    if (work > most_work)
      throw InvalidGraph("gave up on sharing the paths out over the parallel edges " + step);
    if (!step.empty())
      throw InvalidGraph("the paths' weights cannot sum to the flows of the parallel edges " +
                         step);
    if (next < edges.size()) {
      shift(chosen.size(), next, 1);
      chosen.push_back(std::exchange(next, 0));
      if (can_still_work()) continue;
    }
    next = chosen.back() + 1;
    chosen.pop_back();
    shift(chosen.size(), next - 1, -1);
  }
  for (std::size_t depth = 0; depth < steps.size(); ++depth)
    paths_[steps[depth].path].route[steps[depth].step] = edges[chosen[depth]];
}

}  // namespace mfd
