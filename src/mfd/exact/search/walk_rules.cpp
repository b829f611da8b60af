// The rules of the search over walks. A walk may pass an edge or a node many times, so each is
// stated for counts, and none assumes a topological order.

#include <numeric>

#include "mfd/exact/search/tuning.hpp"
#include "mfd/exact/search/walk_state.hpp"

namespace mfd {
namespace {

/// How far a factor can move before its product with `other` has used up the slack.
Flow steps_within(FlowSum slack, Flow other) {
  if (slack <= flow_ceiling) return static_cast<Flow>(slack) / other;
  return static_cast<Flow>(std::min<FlowSum>(slack / other, flow_ceiling));
}

}  // namespace

// Mark the passes that the low ends and the subpaths need: at most `needed` in all. Cutting out
// each round trip that has no mark leaves a decomposition with no more walks. Then a walk repeats
// no edge between two marks, and a crowd has a mark in each of its walks. That caps the counts on
// edges that have no upper limit.
void WalkState::set_first_ranges() {
  FlowSum needed = 0;
  for (const Edge& edge : graph.edges()) needed += edge.low;
  for (const Subpath& subpath : problem.subpaths) needed += subpath.size();
  const auto most_passes = static_cast<Flow>(std::min<FlowSum>(3 * needed + 1, flow_ceiling));

  // Lightening a walk down to the largest low end breaks no interval.
  Flow heaviest = 1;
  for (const Edge& edge : graph.edges()) heaviest = std::max(heaviest, edge.low);

  total_ = {0, largest_total};
  for (const auto side : {graph.out(FlowGraph::source), graph.in(graph.sink())}) {
    Range sum{0, 0};
    for (const EdgeId id : side)
      sum = {std::min(largest_total, sum.low + graph.edge(id).low),
             std::min(largest_total, sum.high + graph.edge(id).high)};
    total_ = {std::max(total_.low, sum.low), std::min(total_.high, sum.high)};
  }
  for (std::size_t walk = 0; walk < k; ++walk) {
    const WalkSlot& slot = slots[walk];
    for (Row id = 0; id < return_row(); ++id)
      ranges_[id * k + walk] = {
          0, std::min({most_passes, slot.most_passes, graph.edge(id).high / slot.weight.low})};
    ranges_[return_row() * k + walk] = {slot.starts.low, std::min(slot.starts.high, most_passes)};
    for (std::size_t index = slot.first_subpath; index < problem.subpaths.size(); ++index)
      ranges_[subpath_row(index) * k + walk].high = slot.starts.high == 1 ? 1 : 0;
    ranges_[weight_row() * k + walk] = {slot.weight.low,
                                        std::clamp(heaviest, slot.weight.low, slot.weight.high)};
  }
}

// The weights times the counts sum to a value in the row's range. No term can move further from its
// least than the room that the least sum leaves, nor from its greatest than the greatest sum has to
// spare.
void WalkState::apply_sum(Row id) {
  const Range* const count = row(id);
  const Range* const weight = weights();
  const Range range = sum_range(id);
  FlowSum room = range.high;
  FlowSum spare = -range.low;
  bool is_decided = true;
  bool has_known_weights = true;
  for (std::size_t walk = 0; walk < k; ++walk) {
    room -= FlowSum{weight[walk].low} * count[walk].low;
    spare += FlowSum{weight[walk].high} * count[walk].high;
    is_decided &= count[walk].low == count[walk].high;
  }
  ticks += 4 + k;
  if (room < 0 || spare < 0) return fail(id);
  for (std::size_t walk = 0; walk < k; ++walk) {
    const Range c = count[walk];
    const Range w = weight[walk];
    if (c.high == 0) continue;
    if (const FlowSum open = c.high - c.low; open * w.low > room || open * w.high > spare)
      narrow(id, walk, c.high - steps_within(spare, w.high), c.low + steps_within(room, w.low));
    if (w.low == w.high) continue;
    has_known_weights = false;
    has_new_equations_ |= is_decided;
    narrow(weight_row(), walk, w.high - steps_within(spare, c.high),
           c.low > 0 ? w.low + steps_within(room, c.low) : flow_ceiling);
    if (const std::uint32_t leader = leader_[id]; leader != none && c.low > 0) {
      narrow(weight_row(), walk, 1, weight[leader].high);
      narrow(weight_row(), leader, w.low, flow_ceiling);
    }
  }
  if (!is_decided && has_known_weights) remainders_.push(id);
}

// Where all weights on a row are known, the open passes have to make up what the others leave.
void WalkState::apply_remainder(Row id) {
  const Range* const count = row(id);
  const Range* const weight = weights();
  Range rest = sum_range(id);
  open_.clear();
  for (std::uint32_t walk = 0; walk < k; ++walk) {
    if (count[walk].high == 0) continue;
    if (weight[walk].low < weight[walk].high ||
        FlowSum{weight[walk].low} * count[walk].low > rest.high)
      return;
    rest = {rest.low - weight[walk].low * count[walk].low,
            rest.high - weight[walk].low * count[walk].low};
    if (count[walk].low < count[walk].high) open_.push_back(walk);
  }
  ticks += k;
  const bool is_small = rest.low == rest.high && rest.high < static_cast<Flow>(Sums().size());
  is_small ? apply_subset_sums(id, rest) : apply_common_factor(id, rest);
}

// The sums that the open passes can make are listed. A walk must pass once more if the others
// cannot make up the rest without it, and cannot if they are unable to with it.
void WalkState::apply_subset_sums(Row id, Range rest) {
  const Range* const count = row(id);
  const Range* const weight = weights();
  const auto passes = [&](std::uint32_t walk) {
    return std::min(count[walk].high - count[walk].low, rest.high / weight[walk].low);
  };
  // For each open walk, what may be missing for those after it to make up.
  std::vector<Sums>& wanted = wanted_sums_;
  wanted.assign(open_.size() + 1, Sums().set(rest.high));
  for (std::size_t at = open_.size(); at-- > 0;) {
    wanted[at] = wanted[at + 1];
    for (Flow left = passes(open_[at]), step = 1; left > 0;
         left -= step, step = std::min(2 * step, left))
      wanted[at] |= wanted[at] >> step * weight[open_[at]].low;
  }
  ticks += 12 * open_.size();
  if (!wanted.front()[0]) return fail(id);
  Sums made(1);
  for (std::size_t at = 0; at < open_.size(); ++at) {
    const std::uint32_t walk = open_[at];
    const Flow w = weight[walk].low;
    const auto fits = [&](Flow more) { return (made << more * w & wanted[at + 1]).any(); };
    Flow least = 0;
    Flow most = passes(walk);
    while (!fits(least)) ++least;
    while (!fits(most)) --most;
    made <<= least * w;
    for (Flow left = most - least, step = 1; left > 0;
         left -= step, step = std::min(2 * step, left))
      made |= made << step * w;
    narrow(id, walk, count[walk].low + least, count[walk].low + most);
  }
}

// If all open terms but one are multiples of some number, the one has to make up the remainder.
// For the lightest open walk that is tested here: without it, or with one more pass of it, the
// range may hold no multiple of the others' common factor.
void WalkState::apply_common_factor(Row id, Range rest) {
  const Range* const count = row(id);
  const Range* const weight = weights();
  std::size_t lightest = k;
  Flow factor = 0;
  for (const std::size_t walk : open_) {
    const std::size_t other = lightest == k || weight[walk].low < weight[lightest].low
                                  ? std::exchange(lightest, walk)
                                  : walk;
    if (other < k) factor = std::gcd(factor, weight[other].low);
    if (factor == 1) return;
  }
  ticks += 2 * k;
  if (lightest == k || factor == 0) return;
  const auto has_multiple = [&](Flow of, Flow less) {
    return rest.high >= less && (rest.high - less) / of * of >= rest.low - less;
  };
  if (!has_multiple(std::gcd(factor, weight[lightest].low), 0)) return fail(id);
  Flow passes = 0;
  while (passes < tuning::most_passes_tried && !has_multiple(factor, passes * weight[lightest].low))
    ++passes;
  narrow(id, lightest, count[lightest].low + passes, flow_ceiling);
}

/// One walk's column of the state, as OneWalkRules want it.
struct WalkState::Column {
  WalkState& state;
  std::size_t walk;

  Range passes(Row id) const { return state.row(id)[walk]; }
  void narrow(Row id, Flow low, Flow high) const { state.narrow(id, walk, low, high); }
  void fail(Row id) const { state.fail(id); }
  bool is_crowd() const { return state.slots[walk].starts.high > 1; }
};

void WalkState::apply_balance(NodeId node, std::size_t walk) {
  ticks += 6 + std::max<std::size_t>(graph.in(node).size(), 1) +
           std::max<std::size_t>(graph.out(node).size(), 1);
  one_walk_.balance(node, Column{*this, walk});
}

void WalkState::apply_order_of_components(std::size_t walk) {
  one_walk_.order_components(Column{*this, walk});
  ticks += 4 * Ticks{graph.edge_count()} + 8 * one_walk_.reached_node_count();
}

// Some walk contains the subpath.
void WalkState::apply_subpath(std::size_t index) {
  const Row id = subpath_row(index);
  const std::span holds(row(id), k);
  const auto may_hold = [](const Range& range) { return range.high > 0; };
  ticks += k;
  const auto first = std::ranges::find_if(holds, may_hold);
  if (first == holds.end()) return fail(id);
  if (std::none_of(first + 1, holds.end(), may_hold))
    narrow(id, static_cast<std::size_t>(first - holds.begin()), 1, 1);
}

// A walk that contains a subpath uses an edge of each of its steps.
void WalkState::apply_step(std::size_t index, const EdgeSet& step, std::size_t walk) {
  const auto is_usable = [&](EdgeId edge) { return row(edge)[walk].high > 0; };
  ticks += 2 + step.size();
  const auto first = std::ranges::find_if(step, is_usable);
  if (first == step.end()) return narrow(subpath_row(index), walk, 0, 0);
  if (row(subpath_row(index))[walk].low > 0 && std::none_of(first + 1, step.end(), is_usable))
    narrow(*first, walk, 1, flow_ceiling);
}

// A walk that uses an edge of every step contains the subpath. The step that was missing last time
// mostly still is.
void WalkState::apply_all_steps_met(std::size_t index, std::size_t walk) {
  const Subpath& subpath = problem.subpaths[index];
  std::uint32_t& missing = missing_step_[index * k + walk];
  for (std::size_t met = 0; met < subpath.size(); ++met) {
    ticks += 2 + subpath[missing].size();
    if (std::ranges::none_of(subpath[missing],
                             [&](EdgeId edge) { return row(edge)[walk].low > 0; }))
      return;
    if (++missing == subpath.size()) missing = 0;
  }
  narrow(subpath_row(index), walk, 1, 1);
}

// The walk has gained or lost an edge, or is now the one to contain a subpath.
void WalkState::apply_steps_at(Row id, std::size_t walk) {
  if (id > return_row()) {
    const std::size_t index = id - subpath_row(0);
    for (const EdgeSet& step : problem.subpaths[index]) apply_step(index, step, walk);
    return;
  }
  const bool is_lost = row(id)[walk].high == 0;
  ticks += steps_at_[id].size();
  for (const auto& [index, step] : steps_at_[id]) {
    const Range holds = row(subpath_row(index))[walk];
    if (holds.high == 0) continue;
    if (is_lost) {
      apply_step(index, *step, walk);
    } else if (holds.low == 0) {
      apply_all_steps_met(index, walk);
    }
  }
}

void WalkState::apply_weight(std::size_t walk) {
  for (Row id = 0; id <= return_row(); ++id) {
    if (row(id)[walk].high > 0) sums_.push(id);
  }
  ticks += return_row();
}

// A row with an exact sum whose counts are all decided is an equation in the weights.
void WalkState::apply_equations() {
  constexpr Flow largest_count = 1 << 10;
  has_new_equations_ = false;
  if (k > tuning::most_unknowns) return;
  equations_.reset(k);
  for (Row id = 0; id <= return_row(); ++id) {
    const auto is_decided = [](const Range& count) {
      return count.low == count.high && count.low <= largest_count;
    };
    ticks += 2;
    if (sum_range(id).low < sum_range(id).high || !std::all_of(row(id), row(id) + k, is_decided))
      continue;
    const auto coefficients = equations_.draft();
    FlowSum total = sum_range(id).low;
    for (std::size_t walk = 0; walk < k; ++walk) {
      const bool is_known = weights()[walk].low == weights()[walk].high;
      total -= is_known ? FlowSum{weights()[walk].low} * row(id)[walk].low : 0;
      coefficients[walk] = is_known ? 0 : static_cast<Equations::Coefficient>(row(id)[walk].low);
    }
    if (!equations_.add(total, ticks += 2 * k)) return fail(id);
  }
  for (std::size_t index = 0; index < equations_.size(); ++index) {
    const auto coefficients = equations_.coefficients(index);
    const auto is_term = [](Equations::Coefficient factor) { return factor != 0; };
    if (std::ranges::count_if(coefficients, is_term) != 1) continue;
    const auto term = std::ranges::find_if(coefficients, is_term);
    const auto weight = static_cast<Flow>(
        std::clamp<FlowSum>(equations_.total(index) / *term, 0, flow_ceiling + 1));
    narrow(weight_row(), static_cast<std::size_t>(term - coefficients.begin()), weight, weight);
  }
}

}  // namespace mfd
