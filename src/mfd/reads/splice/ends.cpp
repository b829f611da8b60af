#include "mfd/reads/splice/ends.hpp"

#include <algorithm>
#include <cmath>

#include "mfd/reads/splice/tuning.hpp"

namespace mfd {
namespace {

/// The places of the reads' ends on one side, ascending, each with the reads up to and with it.
using EndCounts = std::vector<std::pair<Position, Flow>>;

EndCounts count_ends(const Pileup& pileup, Position Span::*side, bool with_spliced) {
  EndCounts counts{{-1'000'000, 0}};
  for (const auto& [span, count, is_spliced] : pileup.molecules) {
    if (with_spliced || !is_spliced) counts.emplace_back(span.*side, count);
  }
  std::ranges::sort(counts);
  for (std::size_t at = 1; at < counts.size(); ++at) counts[at].second += counts[at - 1].second;
  return counts;
}

Position nearest_site(const Pileup& pileup, Position base) {
  Position best = base;
  Position distance = tuning::end_at_site + 1;
  for (auto site = pileup.sites.lower_bound(base - distance);
       site != pileup.sites.end() && site->first < base + distance; ++site) {
    if (std::abs(site->first - base) < distance) distance = std::abs((best = site->first) - base);
  }
  return best;
}

std::set<Position> clusters_of(const Pileup& pileup, Position Span::*side, bool with_spliced) {
  const EndCounts counts = count_ends(pileup, side, with_spliced);
  const Flow least_reads = with_spliced ? 2 : static_cast<Flow>(tuning::single_exon_depth);
  const Position window = tuning::end_window;
  const auto first_from = [&](Position base) {
    return std::ranges::lower_bound(counts, base, {}, &EndCounts::value_type::first);
  };
  std::vector<std::pair<Flow, Position>> peaks;
  for (std::size_t at = 1; at < counts.size(); ++at) {
    const Position base = counts[at].first;
    if (base == counts[at - 1].first) continue;
    const Flow reads =
        first_from(base + window + 1)[-1].second - first_from(base - window)[-1].second;
    if (reads >= least_reads) peaks.emplace_back(-reads, base);
  }
  std::ranges::sort(peaks);
  std::set<Position> seen;
  std::set<Position> found;
  for (const auto& [minus_reads, base] : peaks) {
    if (seen.lower_bound(base - 2 * window) != seen.upper_bound(base + 2 * window)) continue;
    seen.insert(base);
    const Flow deepest = std::ranges::max(pileup.depth.steps({base - window, base + window}), {},
                                          &Depth::Step::depth)
                             .depth;
    if (static_cast<double>(-minus_reads) < 1 + tuning::end_share * static_cast<double>(deepest))
      continue;
    const auto outermost =
        side == &Span::begin ? first_from(base - window) : first_from(base + window + 1) - 1;
    found.insert(nearest_site(pileup, outermost->first));
  }
  return found;
}

// Binary segmentation: finds the likeliest change of a Poisson rate, then recurs on either side.
void split_at_steps(const Pileup& pileup, Span stretch, double ratio, TranscriptEnds& found) {
  constexpr Position margin = 25;
  if (stretch.length() < 4 * margin) return;
  const auto read_length = static_cast<double>(pileup.library.read_length);
  const Flow before = pileup.depth.sum_before(stretch.begin);
  const double all =
      static_cast<double>(pileup.depth.sum_before(stretch.end) - before) / read_length;
  if (all < tuning::step_evidence / 2) return;
  const auto term = [](double reads, Position bases) {
    return reads * std::log((reads + 1e-9) / static_cast<double>(bases));
  };
  double best = tuning::step_evidence + term(all, stretch.length());
  Position place = 0;
  bool rises = false;
  Position next = stretch.begin + margin;
  for (const Depth::Step& step : pileup.depth.steps({next, stretch.end - margin})) {
    if (step.begin < next) continue;
    next = step.begin + 5;
    const double left = static_cast<double>(step.sum_before - before) / read_length;
    const double left_rate = left * static_cast<double>(stretch.end - step.begin);
    const double right_rate = (all - left) * static_cast<double>(step.begin - stretch.begin);
    if (std::max(left_rate, right_rate) < ratio * std::min(left_rate, right_rate)) continue;
    const double fit =
        term(left, step.begin - stretch.begin) + term(all - left, stretch.end - step.begin);
    if (fit <= best) continue;
    best = fit;
    place = step.begin;
    rises = right_rate > left_rate;
  }
  if (place == 0) return;
  (rises ? found.begins : found.ends).insert(place);
  split_at_steps(pileup, {stretch.begin, place}, ratio, found);
  split_at_steps(pileup, {place, stretch.end}, ratio, found);
}

}  // namespace

void add_depth_steps(const Pileup& pileup, Span stretch, TranscriptEnds& found) {
  split_at_steps(pileup, stretch,
                 stretch.length() < tuning::short_exon ? tuning::step_in_short_exon
                                                       : tuning::step_in_long_exon,
                 found);
}

TranscriptEnds find_end_clusters(const Pileup& pileup) {
  TranscriptEnds found{
      clusters_of(pileup, &Span::begin, true), clusters_of(pileup, &Span::end, true), {}};
  for (const Position base : clusters_of(pileup, &Span::begin, false))
    found.margins.insert(base + 2 * tuning::end_window);
  for (const Position base : clusters_of(pileup, &Span::end, false))
    found.margins.insert(base - 2 * tuning::end_window);
  return found;
}

}  // namespace mfd
