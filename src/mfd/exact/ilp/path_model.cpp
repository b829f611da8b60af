#include "mfd/exact/ilp/path_model.hpp"

#include <algorithm>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/bound/lower_bound.hpp"

namespace mfd {

using Sense = LinearModel::Sense;
using Terms = std::vector<LinearModel::Term>;

bool PathModel::fits(const Problem& problem, std::size_t k) {
  std::size_t size = 2 * std::size_t{problem.graph.edge_count()};
  for (const Subpath& subpath : problem.subpaths) size += subpath.size();
  return k * size <= most_columns;
}

PathModel::PathModel(const Problem& problem, std::size_t k, const PathModelOptions& options)
    : graph_(problem.graph) {
  for (std::size_t path = 0; path < k; ++path) {
    add_path(path < options.anchors.size() ? options.anchors[path] : Subpath{}, options.tighten);
  }
  for (EdgeId id = 0; id < graph_.edge_count(); ++id) {
    Terms carried;
    for (const PathColumns& path : paths_) carried.push_back({path.carries(id), 1});
    model_.add_range(std::move(carried), graph_.edge(id).low, graph_.edge(id).high);
  }
  for (std::size_t index = 0; index < problem.subpaths.size(); ++index)
    add_subpath(problem.subpaths[index], index);
  // Paths without an anchor are interchangeable.
  for (std::size_t path = options.anchors.size() + 1; options.order_weights && path < k; ++path) {
    model_.add_row({{paths_[path - 1].weight, 1}, {paths_[path].weight, -1}}, Sense::at_least, 0);
  }
}

void PathModel::add_path(const Subpath& anchor, bool tighten) {
  const std::string suffix = "_" + std::to_string(paths_.size());
  // A path keeps to the routes that its anchor allows, and the widest of them caps its weight.
  std::vector<Flow> cap(graph_.edge_count(), graph_.largest_flow());
  if (tighten) {
    const Flags allowed = edges_allowed_by(graph_, anchor);
    std::vector<Edge> edges = graph_.edges();
    for (EdgeId id = 0; id < edges.size(); ++id) edges[id].high *= allowed[id];
    cap = widest_through_edges(FlowGraph(graph_.node_count(), std::move(edges)));
  }
  const Flow heaviest = std::ranges::max(cap);

  const auto weight = model_.add_column({"w" + suffix, 1, heaviest, true});
  const PathColumns path = paths_.emplace_back(PathColumns{weight, weight + 1});
  for (EdgeId id = 0; id < graph_.edge_count(); ++id) {
    const auto uses =
        model_.add_column({"x" + std::to_string(id) + suffix, 0, std::min<Flow>(cap[id], 1), true});
    const auto carries =
        model_.add_column({"f" + std::to_string(id) + suffix, 0, cap[id], !tighten});
    if (cap[id] == 0) continue;
    model_.add_row({{carries, 1}, {uses, -cap[id]}}, Sense::at_most, 0);
    if (tighten) {  // conserving f makes the other two rows of the product redundant
      model_.add_row({{carries, 1}, {uses, -1}}, Sense::at_least, 0);
    } else {
      model_.add_row({{carries, 1}, {weight, -1}}, Sense::at_most, 0);
      model_.add_row({{carries, 1}, {weight, -1}, {uses, -heaviest}}, Sense::at_least, -heaviest);
    }
  }
  add_conservation(path, false);
  if (tighten) add_conservation(path, true);
  for (const EdgeSet& set : anchor) {
    Terms used;
    for (const EdgeId id : set) used.push_back({path.uses(id), 1});
    model_.add_row(std::move(used), Sense::equal, 1);
  }
}

void PathModel::add_conservation(const PathColumns& path, bool weighted) {
  for (NodeId node = 0; node < graph_.sink(); ++node) {
    Terms terms;
    for (const EdgeId id : graph_.incident(node)) {
      terms.push_back(
          {weighted ? path.carries(id) : path.uses(id), graph_.edge(id).tail == node ? 1 : -1});
    }
    const bool starts = node == FlowGraph::source;
    if (starts && weighted) terms.push_back({path.weight, -1});
    model_.add_row(std::move(terms), Sense::equal, starts && !weighted ? 1 : 0);
  }
}

// r says that a path contains the subpath: it then meets every set.
void PathModel::add_subpath(const Subpath& subpath, std::size_t index) {
  Terms containing;
  for (const PathColumns& path : paths_) {
    const auto contains = model_.add_column(
        {"r" + std::to_string(index) + "_" + std::to_string(containing.size()), 0, 1, true});
    containing.push_back({contains, 1});
    for (const EdgeSet& set : subpath) {
      Terms terms{{contains, -1}};
      for (const EdgeId id : set) terms.push_back({path.uses(id), 1});
      model_.add_row(std::move(terms), Sense::at_least, 0);
    }
  }
  model_.add_row(std::move(containing), Sense::at_least, 1);
}

Decomposition PathModel::read_paths(const std::vector<Flow>& values) const {
  Decomposition paths;
  for (const PathColumns& columns : paths_) {
    WeightedPath& path = paths.emplace_back(WeightedPath{values[columns.weight], {}});
    for (NodeId node = 0; node < graph_.sink(); ++node) {
      for (const EdgeId id : graph_.out(node)) {
        if (values[columns.uses(id)] != 0) path.route.push_back(id);
      }
    }
  }
  return paths;
}

}  // namespace mfd
