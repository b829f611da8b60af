#include "mfd/text/import/circles.hpp"

#include <cmath>
#include <queue>

#include "mfd/core/graph/components.hpp"

namespace mfd {
namespace {

/// A strongly connected component.
struct Knot {
  NodeList nodes;
  /// The sum of length times depth.
  double mass = 0;
  bool has_cycle = false;
};

class CircleOpener {
 public:
  CircleOpener(const Digraph& graph, std::vector<Stretch> stretches, bool has_both_strands)
      : graph_(graph), stretches_(std::move(stretches)), has_both_strands_(has_both_strands) {
    for (Stretch& stretch : stretches_)
      stretch = {std::max(stretch.length, 1.0), std::max(stretch.depth, 1e-9)};
    opening_.is_cut.resize(graph.edge_count());
  }

  Opening run(NodeId chosen) && {
    find_knots();
    const Knot circle = chosen == none ? heaviest_knot() : knots_[knot_of_[chosen]];
    if (chosen == none ? is_circle(circle) : circle.has_cycle)
      has_both_strands_ ? cut_both_strands(circle, chosen) : cut(circle, chosen);
    add_ends_at_cuts();
    for (const Knot& knot : knots_) {
      if (!knot.has_cycle) continue;
      for (const bool is_start : {true, false}) give_way(knot, is_start);
    }
    for (std::size_t at = 0, starts = opening_.starts.size(), ends = opening_.ends.size();
         has_both_strands_ && at < starts + ends; ++at)
      at < starts ? opening_.ends.push_back(mirror(opening_.starts[at]))
                  : opening_.starts.push_back(mirror(opening_.ends[at - starts]));
    return std::move(opening_);
  }

 private:
  double depth(NodeId node) const { return stretches_[node].depth; }
  NodeId mirror(NodeId node) const { return has_both_strands_ ? node ^ 1U : none; }
  NodeId neighbour(EdgeId id, bool is_before) const {
    return is_before ? graph_.edge(id).tail : graph_.edge(id).head;
  }

  /// Without the edges that are cut.
  void find_knots() {
    std::vector<Edge> edges;
    for (NodeId node = 0; node < graph_.node_count(); ++node)
      edges.push_back({FlowGraph::source, node + 1, 0, 1});
    for (EdgeId id = 0; id < graph_.edge_count(); ++id)
      edges.push_back(
          {graph_.edge(id).tail + 1, graph_.edge(id).head + 1, 0, 1 - opening_.is_cut[id]});
    Components components;
    components.find(FlowGraph(graph_.node_count() + 1, std::move(edges)));
    knots_.assign(components.count(), {});
    knot_of_.clear();
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      Knot& knot = knots_[knot_of_.emplace_back(components.of(node + 1))];
      knot.nodes.push_back(node);
      knot.mass += stretches_[node].length * depth(node);
    }
    for (EdgeId id = 0; id < graph_.edge_count(); ++id)
      knots_[knot_of_[graph_.edge(id).tail]].has_cycle |= opening_.is_cut[id] == 0 && is_inside(id);
  }

  bool is_inside(EdgeId id) const {
    return knot_of_[graph_.edge(id).tail] == knot_of_[graph_.edge(id).head];
  }

  const Knot& heaviest_knot() const {
    return *std::ranges::max_element(
        knots_, {}, [](const Knot& knot) { return knot.has_cycle ? knot.mass : 0; });
  }

  /// The depth of the deepest segment that leads into the node's knot here, or out of it; else 0.
  double depth_outside(NodeId node, bool is_before) const {
    double deepest = 0;
    for (const EdgeId id : is_before ? graph_.in(node) : graph_.out(node)) {
      if (!is_inside(id)) deepest = std::max(deepest, depth(neighbour(id, is_before)));
    }
    return deepest;
  }

  /// A circle is nearly all of the graph, and what leads in or out is too thin to feed it.
  bool is_circle(const Knot& knot) const {
    if (!knot.has_cycle) return false;
    double mass = 0;
    for (const Knot& other : knots_) mass += other.mass;
    if (const NodeId any = knot.nodes.front();
        has_both_strands_ && knot_of_[any] != knot_of_[mirror(any)])
      mass -= knot.mass;
    double length = 0;
    double way_in = 0;
    double way_out = 0;
    for (const NodeId node : knot.nodes) {
      length += stretches_[node].length;
      way_in = std::max(way_in, depth_outside(node, true));
      way_out = std::max(way_out, depth_outside(node, false));
    }
    return knot.mass > 0.95 * mass && std::min(way_in, way_out) < knot.mass / length / 2;
  }

  /// Sets how far each node of the circle starts after this one. Returns the length of a lap that
  /// does not pass the same segment on its other strand.
  double measure_from(NodeId origin) {
    positions_.assign(graph_.node_count(), INFINITY);
    double lap = INFINITY;
    std::priority_queue<std::pair<double, NodeId>> open;
    for (open.emplace(positions_[origin] = 0, origin); !open.empty();) {
      const auto [negated, node] = open.top();
      open.pop();
      if (-negated > positions_[node]) continue;
      const double end = positions_[node] + stretches_[node].length;
      for (const EdgeId id : graph_.out(node)) {
        const NodeId head = graph_.edge(id).head;
        if (head == origin) lap = std::min(lap, end);
        if (is_inside(id) && head != mirror(origin) && end < positions_[head])
          open.emplace(-(positions_[head] = end), head);
      }
    }
    return lap;
  }

  /// A genome whose two ends repeat each other looks like a circle. That repeat is read twice, so
  /// the deepest place is the best guess at the true ends; and dead ends point to them.
  NodeId deepest_place(const Knot& circle, double lap) const {
    constexpr std::size_t bins = 128;
    std::array<double, bins> depths{};
    const auto bin_at = [&](NodeId node) { return positions_[node] / lap * bins; };
    for (const NodeId node : circle.nodes) {
      const double from = bin_at(node);
      double to = from + stretches_[node].length / lap * bins;
      // The longer side of a bubble is squeezed to the shorter.
      double next = from;
      for (const EdgeId id : graph_.out(node)) {
        if (is_inside(id))
          next = std::max(
              next, positions_[graph_.edge(id).head] == 0 ? to : bin_at(graph_.edge(id).head));
      }
      to = std::min({to, next, from + bins});
      for (auto bin = static_cast<std::size_t>(from); static_cast<double>(bin) < to; ++bin)
        depths[bin % bins] += depth(node) * (std::min(to, bin + 1.0) - std::max<double>(from, bin));
      depths[static_cast<std::size_t>(from) % bins] +=
          2 * (depth_outside(node, true) + depth_outside(node, false));
    }
    return *std::ranges::max_element(circle.nodes, {}, [&](NodeId node) {
      const auto bin = static_cast<std::size_t>(bin_at(node)) + bins;
      // Its own depth counts too, since a segment that all laps share makes the cleanest cut.
      return depths[(bin - 1) % bins] + depths[bin % bins] + depths[(bin + 1) % bins] +
             depth(node) / 2;
    });
  }

  /// Of the heaviest segments, the deepest that only a long lap leads back to; or `none`.
  NodeId place_on_longest_lap(const Knot& circle) {
    constexpr std::size_t most_tried = 32;
    NodeList tried = circle.nodes;
    std::ranges::stable_sort(tried, std::greater<>(),
                             [&](NodeId node) { return stretches_[node].length * depth(node); });
    tried.resize(std::min(tried.size(), most_tried));
    std::vector<double> laps;
    for (const NodeId node : tried) {
      const double lap = measure_from(node);
      laps.push_back(std::isfinite(lap) ? lap : 0);
    }
    const double longest = std::ranges::max(laps);
    // A strain's own piece of an inverted repeat has a lap too, and may be the deepest. It is
    // short.
    const auto merit = [&](NodeId node) {
      return depth(node) * (has_both_strands_ ? depth(node) * stretches_[node].length : 1);
    };
    NodeId place = none;
    for (std::size_t at = 0; at < tried.size(); ++at) {
      if (laps[at] > 0 && laps[at] >= 0.9 * longest &&
          (place == none || merit(tried[at]) > merit(place)))
        place = tried[at];
    }
    return place;
  }

  void cut(const Knot& circle, NodeId chosen) {
    const NodeId deepest =
        *std::ranges::max_element(circle.nodes, {}, [&](NodeId node) { return depth(node); });
    const double lap = measure_from(deepest);
    // If laps of one length cannot account for the circle, its deepest segment is a repeat within
    // the genome.
    const bool has_repeats = circle.mass > 1.1 * lap * depth(deepest);
    const NodeId place = opening_.opened_at = chosen != none ? chosen
                                              : has_repeats  ? place_on_longest_lap(circle)
                                                             : deepest_place(circle, lap);
    // Distances are measured from the far side, where the laps that miss the origin do no harm.
    measure_from(*std::ranges::max_element(circle.nodes, {}, [&](NodeId node) {
      return depth(node) * std::abs(std::remainder(positions_[node] - positions_[place], lap));
    }));
    std::vector<EdgeId> crossing;
    for (EdgeId id = 0; id < graph_.edge_count(); ++id) {
      if (!is_inside(id)) continue;
      const Edge& edge = graph_.edge(id);
      if (edge.head == place) opening_.is_cut[id] = 1;
      // A segment across the place is cut at its nearer end.
      const auto is_before = [&](NodeId node) {
        return positions_[node] + stretches_[node].length / 2 < positions_[place];
      };
      if (is_before(edge.tail) && !is_before(edge.head)) crossing.push_back(id);
    }
    find_knots();
    opening_.is_wide =
        !has_repeats && heaviest_knot().has_cycle && heaviest_knot().mass > circle.mass / 2 &&
        std::ranges::any_of(crossing, [&](EdgeId id) { return opening_.is_cut[id] == 0; });
    if (opening_.is_wide) {
      for (const EdgeId id : crossing) opening_.is_cut[id] = 1;
      find_knots();
    }
  }

  /// The place must be one that a genome passes once, since both of its strands are cut.
  void cut_both_strands(const Knot& circle, NodeId chosen) {
    const NodeId found = chosen != none && std::isfinite(measure_from(chosen))
                             ? chosen
                             : place_on_longest_lap(circle);
    if (found == none) return;
    const NodeId place = opening_.opened_at = std::min(found, mirror(found));
    for (const EdgeId id : graph_.in(place)) opening_.is_cut[id] = is_inside(id) ? 1 : 0;
    for (const EdgeId id : graph_.out(mirror(place))) opening_.is_cut[id] = is_inside(id) ? 1 : 0;
    find_knots();
  }

  void add_ends_at_cuts() {
    for (EdgeId id = 0; id < graph_.edge_count(); ++id) {
      if (opening_.is_cut[id] == 0) continue;
      opening_.starts.push_back(graph_.edge(id).head);
      opening_.ends.push_back(graph_.edge(id).tail);
    }
  }

  /// A walk that starts in a repeat leaves it where it came in, so the start is the knot's way out.
  void give_way(const Knot& knot, bool is_start) {
    const auto has_way = [&](NodeId node) {
      return std::ranges::any_of(is_start ? graph_.in(node) : graph_.out(node), [&](EdgeId id) {
        return opening_.is_cut[id] != 0 || !is_inside(id);
      });
    };
    if (std::ranges::any_of(knot.nodes, has_way)) return;
    (is_start ? opening_.starts : opening_.ends)
        .push_back(*std::ranges::max_element(
            knot.nodes, {}, [&](NodeId node) { return depth_outside(node, !is_start); }));
  }

  const Digraph& graph_;
  std::vector<Stretch> stretches_;
  bool has_both_strands_;
  Opening opening_;
  std::vector<Knot> knots_;
  std::vector<std::uint32_t> knot_of_;
  std::vector<double> positions_;
};

/// Where the graph would be opened without its faint segments; or `none`. A chloroplast's graph
/// often has long pieces of the mitochondrion, which would else hide the circle or be its longest
/// lap.
NodeId place_among_deep(const Digraph& graph, std::vector<Stretch> stretches) {
  constexpr double faint_share = 0.2;
  std::vector<Stretch> sorted = stretches;
  std::ranges::sort(sorted, {}, &Stretch::depth);
  double mass = 0;
  for (const Stretch& stretch : sorted) mass += stretch.length * stretch.depth / 2;
  const auto median = std::find_if(sorted.begin(), sorted.end() - 1, [&](const Stretch& stretch) {
    return (mass -= stretch.length * stretch.depth) <= 0;
  });
  for (Stretch& stretch : stretches) {
    if (stretch.depth < faint_share * median->depth) stretch.depth = 0;
  }
  std::vector<Edge> edges = graph.edges();
  std::erase_if(edges, [&](const Edge& edge) {
    return stretches[edge.tail].depth == 0 || stretches[edge.head].depth == 0;
  });
  const Digraph deep(graph.node_count(), std::move(edges));
  return CircleOpener(deep, std::move(stretches), true).run(none).opened_at;
}

}  // namespace

Opening open_circles(const Digraph& graph, const std::vector<Stretch>& stretches, NodeId chosen,
                     bool has_both_strands) {
  if (has_both_strands && chosen == none) chosen = place_among_deep(graph, stretches);
  return CircleOpener(graph, stretches, has_both_strands).run(chosen);
}

}  // namespace mfd
