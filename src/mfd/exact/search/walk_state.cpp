#include "mfd/exact/search/walk_state.hpp"

#include <array>

#include "mfd/exact/search/tuning.hpp"

namespace mfd {

WalkState::WalkState(const Problem& searched, std::vector<WalkSlot> wanted)
    : problem(searched),
      graph(searched.graph),
      slots(std::move(wanted)),
      k(slots.size()),
      changed(weight_row() + 1, 1),
      ranges_(changed.size() * k),
      sums_(return_row() + 1),
      remainders_(return_row() + 1),
      balances_(graph.node_count() * k),
      steps_(problem.subpaths.empty() ? 0 : ranges_.size()),
      subpaths_(problem.subpaths.size()),
      weights_moved_(k),
      reshaped_(k),
      steps_at_(problem.subpaths.empty() ? 0 : graph.edge_count()),
      leader_(graph.edge_count() + 1, none),
      missing_step_(problem.subpaths.size() * k) {
  for (std::uint32_t index = 0; index < problem.subpaths.size(); ++index) {
    subpaths_.push(index);
    for (const EdgeSet& step : problem.subpaths[index]) {
      for (const EdgeId id : step) steps_at_[id].emplace_back(index, &step);
    }
  }
  set_first_ranges();
  for (std::size_t at = 0; at < steps_at_.size() * k; ++at) {
    if (ranges_[at].high == 0) steps_.push(at);
  }
  for (Row id = return_row() + 1; id-- > 0;) sums_.push(id);
  for (std::size_t item = 0; item < graph.node_count() * k; ++item) balances_.push(item);
  for (std::uint32_t walk = 0; walk < k; ++walk) {
    weights_moved_.push(walk);
    if (slots[walk].leads) leader_[slots[walk].pinned.front()] = walk;
    for (const EdgeId id : slots[walk].pinned) narrow(id, walk, 1, flow_ceiling);
  }
  ticks += ranges_.size();
}

void WalkState::narrow(Row id, std::size_t walk, Flow low, Flow high) {
  Range& range = ranges_[id * k + walk];
  if (low <= range.low && high >= range.high) return;
  const Range before = range;
  const Range after{std::max(low, before.low), std::min(high, before.high)};
  if (after.low > after.high) return fail(id);
  trail_.push_back({id * k + walk, before});
  range = after;
  changed[id] = 1;
  ticks += 4;
  // Wide ranges can creep by one a round, so a small step is no news. A range that closes always
  // is, and that makes the end of a branch exact.
  if (8 * (after.high - after.low) <= 7 * (before.high - before.low) ||
      (before.low == 0 && after.low > 0))
    announce(id, walk, before, after);
}

void WalkState::announce(Row id, std::size_t walk, Range before, Range after) {
  if (id == weight_row()) return weights_moved_.push(walk);
  if (id > return_row())
    return after.low > 0 ? steps_.push(id * k + walk) : subpaths_.push(id - subpath_row(0));
  sums_.push(id);
  const bool returns = id == return_row();
  balances_.push((returns ? graph.sink() : graph.edge(id).tail) * k + walk);
  balances_.push((returns ? FlowGraph::source : graph.edge(id).head) * k + walk);
  if (after.high > 0 && (before.low > 0 || after.low == 0)) return;
  reshaped_.push(walk);
  if (id < steps_at_.size()) steps_.push(id * k + walk);
}

void WalkState::fail(Row id) {
  if (!failed_) culprit = id;
  failed_ = true;
}

// A queue is emptied before the next is begun, so that a row sees many changes at once.
bool WalkState::run_local_rule() {
  if (!balances_.empty()) {
    const std::uint32_t item = balances_.pop();
    apply_balance(static_cast<NodeId>(item / k), item % k);
    return true;
  }
  if (!steps_.empty()) {
    const std::uint32_t item = steps_.pop();
    apply_steps_at(static_cast<Row>(item / k), item % k);
    return true;
  }
  const std::array queues{&subpaths_, &sums_, &weights_moved_};
  if (batch_left_ == 0 || queues[phase_]->empty()) {
    std::size_t tried = 0;
    do {
      phase_ = (phase_ + 1) % queues.size();
    } while (queues[phase_]->empty() && ++tried < queues.size());
    batch_left_ = queues[phase_]->size();
  }
  if (batch_left_ == 0) {
    if (remainders_.empty()) return false;
    apply_remainder(remainders_.pop());
    return true;
  }
  --batch_left_;
  const std::uint32_t item = queues[phase_]->pop();
  phase_ == 0 ? apply_subpath(item) : phase_ == 1 ? apply_sum(item) : apply_weight(item);
  return true;
}

bool WalkState::propagate(Budget& budget, bool thorough) {
  constexpr Ticks long_run = 1'000'000;
  for (std::size_t walk = 0; thorough && walk < k; ++walk) reshaped_.push(walk);
  while (!failed_) {
    const Ticks before = ticks;
    if (run_local_rule()) {
      credit_ += static_cast<std::int64_t>(ticks - before);
    } else if ((thorough || credit_ > 0) && (!reshaped_.empty() || has_new_equations_)) {
      const std::size_t known = mark();
      if (reshaped_.empty()) apply_equations();
      for (std::size_t left = reshaped_.size(); left > 0 && !failed_ && ticks < long_run; --left)
        apply_order_of_components(reshaped_.pop());
      const Ticks price = failed_ || mark() > known ? 1 : tuning::price_of_idle_rules;
      credit_ -= thorough ? 0 : static_cast<std::int64_t>(price * (ticks - before));
    } else {
      break;
    }
    if (ticks < long_run) continue;
    budget.spend(std::exchange(ticks, 0));
    budget.abandon_if_overdue();
  }
  budget.spend(std::exchange(ticks, 0));
  return !failed_;
}

void WalkState::restore(std::size_t mark) {
  ticks += trail_.size() - mark;
  for (; trail_.size() > mark; trail_.pop_back()) {
    ranges_[trail_.back().at] = trail_.back().before;
    changed[trail_.back().at / k] = 1;
  }
  for (Queue* queue : {&sums_, &remainders_, &balances_, &steps_, &subpaths_, &weights_moved_}) {
    while (!queue->empty()) queue->pop();
  }
  failed_ = false;
  culprit = none;
}

}  // namespace mfd
