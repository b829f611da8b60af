#include "mfd/fit/search/mixture.hpp"

#include <cassert>

namespace mfd {

namespace {

std::uint64_t scrambled(std::uint64_t word) {
  word = (word + 1) * 0x9E3779B97F4A7C15U;
  return (word ^ word >> 32U) * 0xD6E8FEB86659FD93U;
}

}  // namespace

Flow count_of(const Uses& uses, EdgeId chain) {
  const auto use = std::ranges::lower_bound(uses, chain, {}, &Use::edge);
  return use != uses.end() && use->edge == chain ? use->count : 0;
}

void combine(const Uses& uses, const Uses& change, Flow factor, Uses& sum) {
  sum.clear();
  sum.reserve(uses.size() + change.size());
  auto own = uses.begin();
  for (const Use& step : change) {
    while (own != uses.end() && own->edge < step.edge) sum.push_back(*own++);
    const Flow before = own != uses.end() && own->edge == step.edge ? own++->count : 0;
    if (const Flow count = before + factor * step.count; count != 0)
      sum.push_back({step.edge, count});
  }
  sum.insert(sum.end(), own, uses.end());
}

Uses combined(const Uses& uses, const Uses& change, Flow factor) {
  Uses sum;
  combine(uses, change, factor, sum);
  return sum;
}

bool hangs_together(const FlowGraph& graph, const Uses& uses) {
  if (graph.is_acyclic()) return true;
  Flags seen(graph.node_count());
  Flags is_used(graph.edge_count());
  for (const Use& use : uses) is_used[use.edge] = 1;
  std::size_t reached = 0;
  for (std::vector<NodeId> open{FlowGraph::source}; !open.empty();) {
    const NodeId node = open.back();
    open.pop_back();
    for (const EdgeId chain : graph.out(node)) {
      if (is_used[chain] == 0) continue;
      ++reached;
      if (std::exchange(seen[graph.edge(chain).head], 1) == 0)
        open.push_back(graph.edge(chain).head);
    }
  }
  return reached == uses.size();
}

Mixture::Mixture(const FitProblem& problem, const Loss& loss)
    : problem_(&problem),
      loss_(&loss),
      chains_(problem.chains.size()),
      meeting_(problem.constraints.size()),
      in_path_(problem.constraints.empty() ? 0 : problem.chains.size()),
      pattern_cost_(loss.pattern_cost),
      score_{problem.constraints.size(), 0} {
  set_weights({});
}

void Mixture::set_load(EdgeId chain, Load load) {
  assert(load.passes >= 0 && (load.passes > 0 || load.weight == 0));
  const double cost = loss_->cost(chain, load);
  score_.cost += cost - chains_[chain].cost;
  chains_[chain].load = load;
  chains_[chain].cost = cost;
  if (!problem_->mirrors.empty()) chains_[problem_->mirrors[chain]] = chains_[chain];
}

void Mixture::note_constraints(Path& path) {
  if (problem_->constraints.empty()) return;
  for (const std::uint32_t constraint : path.meets)
    score_.unmet += --meeting_[constraint] == 0 ? 1 : 0;
  path.meets.clear();
  for (const Use& use : path.uses) in_path_[use.edge] = 1;
  const auto is_used = [&](EdgeId chain) { return in_path_[chain] != 0; };
  const auto is_taken = [&](const EdgeSet& step) { return std::ranges::any_of(step, is_used); };
  for (const Use& use : path.uses) {
    for (const std::uint32_t constraint : problem_->chains[use.edge].opens) {
      const Subpath& steps = problem_->constraints[constraint];
      if (std::all_of(steps.begin() + 1, steps.end(), is_taken) &&
          (steps.front().size() == 1 || *std::ranges::find_if(steps.front(), is_used) == use.edge))
        path.meets.push_back(constraint);
    }
  }
  for (const Use& use : path.uses) in_path_[use.edge] = 0;
  for (const std::uint32_t constraint : path.meets)
    score_.unmet -= meeting_[constraint]++ == 0 ? 1 : 0;
}

void Mixture::add(double weight, Uses uses) {
  paths_.push_back({weight, {}, new_mark(marks_)});
  score_.cost += loss_->path_cost(weight);
  reroute(size() - 1, std::move(uses));
}

void Mixture::remove(std::size_t index) {
  reroute(index, {});
  score_.cost -= loss_->path_cost(paths_[index].weight);
  std::swap(paths_[index], paths_.back());
  paths_.pop_back();
}

Uses Mixture::reroute(std::size_t index, Uses uses) {
  assert(std::ranges::adjacent_find(uses, std::greater_equal(), &Use::edge) == uses.end());
  assert(std::ranges::all_of(uses, [](const Use& use) { return use.count > 0; }));
  Path& path = paths_[index];
  for (const Use& step : combined(uses, path.uses, -1)) {
    path.route_hash += scrambled(step.edge) * step.count;
    Pattern& pattern = chains_[step.edge].pattern;
    const Pattern before = std::exchange(pattern, pattern + path.mark * step.count);
    if (pattern_cost_ != 0) patterns_.move(before, pattern);
    set_load(step.edge, load(step.edge).plus(path.weight, step.count));
  }
  std::swap(path.uses, uses);
  if (!problem_->mirrors.empty()) path.on_one_strand = problem_->on_one_strand(path.uses);
  path.has_new_route = true;
  note_constraints(path);
  if (has_reads()) path.held = std::make_shared<HeldReads>(*problem_, path.uses);
  cost_of_reads_.reset();
  return uses;
}

std::uint64_t Mixture::fingerprint() const {
  std::uint64_t sum = 0;
  for (const Path& path : paths_) sum += scrambled(path.route_hash);
  return sum;
}

ReadLoads Mixture::read_loads(std::size_t left_out) const {
  ReadLoads loads(problem_->reads);
  for (std::size_t index = 0; index < size(); ++index) {
    if (index != left_out) loads.add(*paths_[index].held, paths_[index].weight);
  }
  return loads;
}

double Mixture::cost_of_reads() const {
  if (!cost_of_reads_) cost_of_reads_ = read_loads().cost(problem_->reads);
  return *cost_of_reads_;
}

Flags Mixture::take_new_routes() {
  Flags flags;
  for (Path& path : paths_) flags.push_back(std::exchange(path.has_new_route, false) ? 1 : 0);
  return flags;
}

void Mixture::set_weight(std::size_t index, double weight) {
  Path& path = paths_[index];
  for (const auto& [chain, count] : path.uses)
    set_load(chain, load(chain).plus(path.weight, -count).plus(weight, count));
  score_.cost += loss_->path_cost(weight) - loss_->path_cost(path.weight);
  path.weight = weight;
  cost_of_reads_.reset();
}

// All sums start anew, which also clears what rounding has added to them.
void Mixture::set_weights(const std::vector<double>& weights) {
  for (ChainState& chain : chains_) chain = {{}, 0, chain.pattern};
  score_.cost = 0;
  cost_of_reads_.reset();
  for (std::size_t index = 0; index < size(); ++index) {
    assert(std::isfinite(weights[index]) && weights[index] >= 0);
    score_.cost += loss_->path_cost(paths_[index].weight = weights[index]);
    for (const auto& [chain, count] : loading(index))
      chains_[chain].load = load(chain).plus(weights[index], count);
  }
  for (EdgeId chain = 0; chain < chains_.size(); ++chain) {
    if (problem_->mirrors.first(chain) == chain) set_load(chain, load(chain));
  }
}

}  // namespace mfd
