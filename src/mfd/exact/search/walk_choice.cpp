#include "mfd/exact/search/walk_choice.hpp"

#include <numeric>
#include <unordered_map>

#include "mfd/exact/search/tuning.hpp"

namespace mfd {

WalkChooser::WalkChooser(WalkState& state, const FailureCounts& failures)
    : state_(state),
      failures_(failures),
      open_(state.weight_row()),
      open_count_(open_.size()),
      ratings_(open_.size()),
      noise_(open_.size(), 1),
      remembered_(open_.size() * state.k) {
  std::iota(open_.begin(), open_.end(), 0);
  std::unordered_map<Flow, Row> last_with_flow;
  for (Row id = 0; id < state.return_row(); ++id) {
    const auto [last, is_new] = last_with_flow.try_emplace(state.graph.edge(id).low, id);
    twin_.push_back(id);
    if (!is_new) std::swap(twin_[id], twin_[last->second]);
  }
}

void WalkChooser::restart(Random& random) {
  for (float& noise : noise_) noise = 1 + random.fraction() / 2;
  insisted_ = none;
  least_open_ = none;
  ++epoch_;
  prefers_thin_ = random.below(3) > 0;
  if (random.below(tuning::runs_until_forgetting) == 0) std::ranges::fill(remembered_, 0);
  state_.ticks += noise_.size();
}

void WalkChooser::insist_on(Row row) {
  if (insisted_ == none && row != state_.weight_row()) insisted_ = row;
}

void WalkChooser::remember_counts() {
  constexpr Flow most = std::numeric_limits<std::uint8_t>::max();
  for (std::size_t at = 0; at < remembered_.size(); ++at) {
    const Range count = state_.row(0)[at];
    remembered_[at] = static_cast<std::uint8_t>(
        std::min(most, std::clamp<Flow>(remembered_[at], count.low, count.high)));
  }
  state_.ticks += remembered_.size() / 2;
}

std::optional<WalkChoice> WalkChooser::choose() {
  if (insisted_ != none) {
    if (const WalkChoice choice = rate(insisted_).choice; choice.row != none)
      return like_a_twin(choice);
    insisted_ = none;
  }
  // On a huge graph only some rows are looked at, so that a step costs the same at any size.
  const std::size_t most_seen = std::clamp<std::size_t>(4'000'000 / open_.size(), 4, 2000);
  epoch_ += std::exchange(state_.changed[state_.weight_row()], 0);
  const Rating* best = nullptr;
  float best_score = -1;
  for (std::size_t at = open_count_, seen = 0; at-- > 0 && seen < most_seen; ++state_.ticks) {
    const Row id = open_[at];
    Rating& rating = ratings_[id];
    if (std::exchange(state_.changed[id], 0) != 0 || rating.epoch != epoch_) rating = rate(id);
    if (rating.choice.row == none) {
      std::swap(open_[at], open_[--open_count_]);
      continue;
    }
    ++seen;
    if (const float score = rating.score * failures_[id] * noise_[id]; score > best_score) {
      best = &rating;
      best_score = score;
    }
  }
  // Copying is paid for by the rows that were decided since the last time.
  if (open_count_ + open_.size() / 64 < least_open_) {
    least_open_ = open_count_;
    remember_counts();
  }
  if (best != nullptr) return like_a_twin(best->choice);
  for (std::uint32_t walk = 0; walk < state_.k; ++walk) {
    if (state_.weights()[walk].low < state_.weights()[walk].high)
      return WalkChoice{state_.weight_row(), walk, likely_weight(walk), false};
  }
  return {};
}

/// Edges of equal flow mostly carry the same walks. So where such an edge is decided, and this one
/// can follow it, the choice does.
WalkChoice WalkChooser::like_a_twin(WalkChoice choice) {
  if (choice.row >= state_.return_row() || !choice.above) return choice;
  constexpr int most_seen = 100;
  const Range* const own = state_.row(choice.row);
  Row twin = twin_[choice.row];
  for (int seen = 0; twin != choice.row && seen < most_seen; twin = twin_[twin], ++seen) {
    const Range* const other = state_.row(twin);
    std::uint32_t missing = none;
    std::uint32_t walk = 0;
    for (; walk < state_.k && other[walk].low == other[walk].high &&
           other[walk].low >= own[walk].low && other[walk].low <= own[walk].high;
         ++walk) {
      if (other[walk].low > own[walk].low) missing = walk;
    }
    state_.ticks += 2 + walk;
    if (walk == state_.k && missing != none)
      return {choice.row, missing, other[missing].low - 1, true};
  }
  return choice;
}

/// The heaviest undecided walk, or `none`. One that was on the row in the last run comes first.
std::uint32_t WalkChooser::likeliest_walk(Row id, float& open_walks) {
  const Range* const count = state_.row(id);
  const auto merit = [&](std::size_t walk) {
    return std::pair(was_there(id, walk), likely_weight(walk));
  };
  std::uint32_t best = none;
  for (std::uint32_t walk = 0; walk < state_.k; ++walk) {
    if (count[walk].low == count[walk].high) continue;
    ++open_walks;
    if (best == none || merit(walk) > merit(best)) best = walk;
  }
  state_.ticks += 2 * state_.k;
  return best;
}

// One more pass of a walk is likeliest where that nearly fills the edge.
WalkChooser::Rating WalkChooser::rate_edge(Row id) {
  constexpr float last_of_all = 1e-30F;
  const Range* const count = state_.row(id);
  const Range* const weights = state_.weights();
  float open_walks = 0;
  std::uint32_t walk = likeliest_walk(id, open_walks);
  if (walk == none) return {{}, 0, epoch_};
  FlowSum missing = state_.sum_range(id).low;
  for (std::size_t any = 0; any < state_.k; ++any)
    missing -= FlowSum{weights[any].low} * count[any].low;
  if (missing <= 0) return {{id, walk, count[walk].low, false}, last_of_all, epoch_};

  const auto lack = static_cast<Flow>(missing);
  std::uint32_t match = none;
  bool has_unknown_weights = false;
  for (std::uint32_t any = 0; any < state_.k; ++any) {
    const Flow spread = weights[any].high - weights[any].low;
    // A walk that is on the edge already may be all there is on it.
    if (count[any].low == 1 && spread == lack)
      return {{state_.weight_row(), any, weights[any].high - 1, true}, 1 / open_walks, epoch_};
    if (count[any].low == count[any].high) continue;
    has_unknown_weights |= spread > 0;
    if (spread == 0 && weights[any].low == lack && match == none) match = any;
  }
  if (match != none && !was_there(id, walk)) walk = match;
  const auto rest = static_cast<float>(lack);
  float score = prefers_thin_
                    ? 1 / (rest * rest)
                    : std::min(static_cast<float>(likely_weight(walk)), rest) / (open_walks * rest);
  // An edge that a known weight would fill can wait, so that guesses at weights lie close together
  // and a wrong one is undone soon.
  if (prefers_thin_ && has_unknown_weights && match != none) score /= 10'000;

  const Range range = count[walk];
  if (weights[walk].low < weights[walk].high) {
    // Many passes and a light weight would hold each other open.
    return {range.low > 0 ? WalkChoice{state_.weight_row(), walk, likely_weight(walk), true}
                          : WalkChoice{id, walk, 0, true},
            score, epoch_};
  }
  const Flow useful = std::min(range.high - range.low, divide_up(lack, weights[walk].low));
  return {{id, walk, range.low + (range.low < 2 ? 0 : (useful - 1) / 2), true}, score, epoch_};
}

WalkChooser::Rating WalkChooser::rate_subpath(Row id) {
  const Range* const holds = state_.row(id);
  if (std::any_of(holds, holds + state_.k, [](const Range& range) { return range.low > 0; }))
    return {{}, 0, epoch_};
  float open_walks = 0;
  const std::uint32_t walk = likeliest_walk(id, open_walks);
  return {{id, walk, 0, true}, 0.1F / open_walks, epoch_};
}

}  // namespace mfd
