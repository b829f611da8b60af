#include "mfd/reads/thread/circle.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

#include "mfd/reads/thread/tuning.hpp"

namespace mfd {
namespace {

std::size_t wrapped(std::int64_t position, std::int64_t lap) {
  return (position % lap + lap) % lap;
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// On a slope of depth every place looks like a small step, so the median around it is taken off.
void remove_slopes(std::vector<double>& steps) {
  constexpr int stride = 10;
  const std::vector<double> given = steps;
  const auto lap = std::ssize(steps);
  for (std::int64_t first = 0; first < lap; first += stride) {
    std::vector<double> around;
    for (int at = -tuning::slope_radius; at <= tuning::slope_radius; at += stride)
      around.push_back(given[wrapped(first + at, lap)]);
    const double slope = median_of(std::move(around));
    for (std::int64_t at = first; at < std::min(first + stride, lap); ++at) steps[at] -= slope;
  }
}

/// For each place, by how many standard deviations the counts from it on exceed those before it.
/// Real depth is rougher than Poisson's law, so the unit grows with what is usual on this circle.
std::vector<double> find_steps(std::vector<double> counts, int narrowing = 1) {
  const auto lap = std::ssize(counts);
  // A primer, or a duplicate, puts many at one base, and is no step.
  const double most = tuning::most_over_median * (median_of(counts) + 1);
  for (double& count : counts) count = std::min(count, most);
  // Across a wide window a drift is as steep as a step, so it is no wider than the counts need.
  const double mean = std::accumulate(counts.begin(), counts.end(), 1.0) / static_cast<double>(lap);
  const auto window =
      static_cast<int>(std::clamp<double>(tuning::ends_in_window / mean, tuning::least_step_window,
                                          tuning::step_window)) /
      narrowing;
  double before = 0;
  double after = 0;
  for (int at = 0; at < window; ++at) {
    before += counts[wrapped(-1 - at, lap)];
    after += counts[wrapped(at, lap)];
  }
  std::vector<double> steps;
  for (std::int64_t at = 0; at < lap; ++at) {
    steps.push_back((after - before) / std::sqrt(after + before + 1));
    before += counts[at] - counts[wrapped(at - window, lap)];
    after += counts[wrapped(at + window, lap)] - counts[at];
  }
  remove_slopes(steps);
  std::vector<double> sizes(steps.size());
  std::ranges::transform(steps, sizes.begin(), [](double step) { return std::abs(step); });
  constexpr double median_of_normal = 0.674;
  const double unit = std::max(median_of(std::move(sizes)) / median_of_normal, 1.0);
  for (double& step : steps) step /= unit;
  return steps;
}

/// The wide window cannot place a step that is soon followed by the opposite one, as where the
/// repeat is little longer than a fragment. `sign` is 1 for a rise.
std::int64_t sharpest_near(std::int64_t place, const std::vector<double>& counts, int sign) {
  const std::vector<double> wide = find_steps(counts);
  const std::vector<double> narrow = find_steps(counts, 3);
  const auto height = [&](std::int64_t at) {
    return sign * (wide[wrapped(at, std::ssize(counts))] + narrow[wrapped(at, std::ssize(counts))]);
  };
  std::int64_t best = place;
  for (std::int64_t at = place - tuning::step_window; at <= place + tuning::step_window; ++at)
    best = height(at) > height(best) ? at : best;
  return best;
}

constexpr std::int64_t unplaced = -(std::int64_t{1} << 60U);

/// Strains differ in length, so the positions follow the deepest links: a maximum spanning tree.
std::vector<std::int64_t> place_nodes(const Digraph& links, NodeId first) {
  std::vector<std::int64_t> positions(links.node_count(), unplaced);
  std::priority_queue<std::tuple<Flow, NodeId, std::int64_t>> open;
  for (open.emplace(0, first, 0); !open.empty();) {
    const auto [depth, node, position] = open.top();
    open.pop();
    if (positions[node] != unplaced) continue;
    positions[node] = position;
    for (const EdgeId id : links.incident(node)) {
      const Edge& link = links.edge(id);
      open.emplace(link.high, link.tail ^ link.head ^ node,
                   position + (link.tail == node ? link.low : -link.low));
    }
  }
  return positions;
}

}  // namespace

std::optional<Circle> lay_out_circle(const OwnSegments& segments) {
  if (segments.count == 0 || !segments[0].is_in_circle) return {};
  // `low` is how far the head starts after the tail, and `high` the depth.
  std::vector<Edge> links;
  std::vector<Edge> cuts;
  for (NodeId tail = 0; tail < segments.count; ++tail) {
    for (const SegmentGraph::Link& link : segments[tail].links) {
      const NodeId head = segments.head(link);
      (link.is_cut ? cuts : links)
          .push_back({tail, head, Flow{segments[tail].length} - link.overlap,
                      std::min(segments[tail].depth, segments[head].depth)});
    }
  }
  const Edge main_cut = std::ranges::max(cuts, {}, &Edge::high);
  const std::int64_t lap =
      place_nodes(Digraph(segments.count, links), main_cut.head)[main_cut.tail] + main_cut.low;
  if (lap <= 2 * tuning::step_window) return {};
  // A dead end may hang on the cut links alone.
  for (const Edge& cut : cuts) links.push_back({cut.tail, cut.head, cut.low - lap, cut.high});
  Circle circle{place_nodes(Digraph(segments.count, links), main_cut.head), lap};
  const auto is_astray = [&](const Edge& link) {
    return link.high >= main_cut.high / 4 &&
           std::abs(circle.positions[link.tail] + link.low - circle.positions[link.head]) > lap / 4;
  };
  if (std::ranges::count(circle.positions, unplaced) > 0 || std::ranges::any_of(links, is_astray))
    return {};
  return circle;
}

std::optional<TerminalRepeat> find_terminal_repeat(const Circle& circle,
                                                   const OwnSegments& segments,
                                                   const ReadTally& tally) {
  std::vector<double> firsts(circle.lap);
  std::vector<double> lasts(circle.lap);
  std::int64_t shortest = 1;
  for (NodeId node = 0; node < segments.count; ++node) {
    // A shorter repeat would not have closed the circle.
    shortest = std::max<std::int64_t>(shortest, segments[node].overlap_ahead);
    for (std::uint32_t offset = 0; offset < segments[node].length; ++offset) {
      const FragmentEnds ends = tally.ends_at({segments.first + node, offset});
      firsts[wrapped(circle.positions[node] + offset, circle.lap)] +=
          static_cast<double>(ends.firsts);
      lasts[wrapped(circle.positions[node] + offset, circle.lap)] +=
          static_cast<double>(ends.lasts);
    }
  }
  // Each of the steepest rises is paired with the steepest fall after it.
  std::vector<double> rises = find_steps(firsts);
  const std::vector<double> falls = find_steps(lasts);
  const auto longest =
      static_cast<std::int64_t>(tuning::longest_repeat * static_cast<double>(circle.lap));
  std::vector<std::pair<double, TerminalRepeat>> candidates;
  for (int tried = 0; tried < tuning::rises_tried && shortest <= longest; ++tried) {
    const std::int64_t start = std::ranges::max_element(rises) - rises.begin();
    const auto fall = [&](std::int64_t length) {
      return -falls[wrapped(start + length, circle.lap)];
    };
    std::int64_t best = shortest;
    for (std::int64_t length = shortest; length <= longest; ++length)
      best = fall(length) > fall(best) ? length : best;
    candidates.push_back({rises[start] * fall(best), {start, best}});
    for (int near = -tuning::step_window; near <= tuning::step_window; ++near)
      rises[wrapped(start + near, circle.lap)] = 0;
  }
  std::ranges::stable_sort(candidates, std::greater<>(), [](const auto& any) { return any.first; });
  if (candidates.empty()) return {};
  const auto [score, repeat] = candidates.front();
  // Tiled amplicons have such steps all round a true circle, so the best must stand alone.
  for (const auto& [other_score, other] : candidates) {
    const auto apart = static_cast<std::int64_t>(
        wrapped(other.start + other.length - repeat.start - repeat.length, circle.lap));
    if (std::min(apart, circle.lap - apart) <= tuning::step_window) continue;
    if (score < tuning::lead_over_other_steps * other_score) return {};
    break;
  }
  if (score < tuning::least_steps) return {};
  const std::int64_t start = sharpest_near(repeat.start, firsts, 1);
  return TerminalRepeat{
      start, std::max(sharpest_near(repeat.start + repeat.length, lasts, -1) - start, shortest)};
}

std::vector<ReadClass> cut_at_opening(const std::vector<ReadClass>& reads, const InputGraph& graph,
                                      const std::optional<Circle>& circle) {
  const EdgeFinder edges(graph.given_edges());
  std::vector<ReadClass> pieces;
  for (const auto& [count, nodes, by_sample] : reads) {
    pieces.push_back({count, {nodes.front()}});
    for (std::size_t at = 1; at < nodes.size(); ++at) {
      const bool is_cut = nodes[at] != ReadClass::gap &&
                          (nodes[at - 1] != ReadClass::gap
                               ? edges.between(nodes[at - 1], nodes[at]).empty()
                               : circle && circle->positions[nodes[at]] <
                                               circle->positions[nodes[at - 2]] - circle->lap / 2);
      if (is_cut) pieces.push_back({count, {}});
      pieces.back().nodes.push_back(nodes[at]);
    }
  }
  return pieces;
}

}  // namespace mfd
