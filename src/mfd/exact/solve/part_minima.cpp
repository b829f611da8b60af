#include "mfd/exact/solve/part_minima.hpp"

#include <algorithm>

#include "mfd/core/model/minimum_facts.hpp"

namespace mfd {
namespace {

constexpr const char* beyond_the_search = "the graph is too large for the search";

bool comes_first(const Decomposition& one, const Decomposition& other) {
  return std::ranges::lexicographical_compare(
      one, other, [](const WeightedPath& a, const WeightedPath& b) {
        return std::tie(a.weight, a.route) < std::tie(b.weight, b.route);
      });
}

}  // namespace

PartMinima::PartMinima(WholeMinimum& whole, const Part& part, Decomposition known)
    : whole_(whole),
      graph_(whole.instance.input),
      part_(part),
      known_(expand(std::move(known))),
      paths_(graph_.nodes_of(known_)) {
  is_listed_ = is_complete_ = known_.empty();
}

Decomposition PartMinima::expand(Decomposition paths) const {
  Decomposition expanded;
  part_.lift(std::move(paths), expanded);
  whole_.reduction.expand(expanded);
  return expanded;
}

std::vector<NodeList> PartMinima::proved() const {
  return is_listed_ ? candidates()
         : windows_ ? windows_->proved.longest()
                    : std::vector<NodeList>{};
}

std::vector<NodeList> PartMinima::candidates() const {
  return windows_ ? windows_->possible.longest() : paths_;
}

PartMinima::Bracket& PartMinima::windows(Budget& budget) {
  if (windows_) return *windows_;
  Bracket& made = windows_.emplace(Bracket{{paths_, false}, {paths_, true}});
  made.proved.add(whole_.proved(), budget);
  if (!whole_.candidates.empty()) made.possible.keep(whole_.candidates, budget);
  return made;
}

void PartMinima::see(Decomposition paths, Budget& budget) {
  paths = expand(std::move(paths));
  if (!rival_ && reads_the_same(graph_, paths, known_)) return;
  if (!rival_) rival_ = paths;
  whole_.has_rival = true;
  windows(budget).possible.keep(graph_.nodes_of(paths), budget);
}

void PartMinima::list_more(Ticks ticks, Budget& budget) {
  // Each minimum is kept until the slice ends.
  constexpr Ticks longest_slice = 8'000'000;
  const Ticks stop = budget.ticks() + ticks;
  while (!is_listed_ && budget.is_before(stop)) {
    const Outcome outcome =
        listing_.value().search.advance(std::min(stop - budget.ticks(), longest_slice), budget);
    std::vector<Decomposition> met = std::exchange(met_, {});
    // Threads meet them in any order.
    if (!rival_) std::ranges::sort(met, comes_first);
    for (Decomposition& paths : met) see(std::move(paths), budget);
    is_listed_ = outcome == Outcome::refuted;
  }
  is_complete_ |= is_listed_;
}

Subpath PartMinima::own_steps(const NodeList& nodes) {
  if (!finders_) {
    finders_.emplace(graph_.given_edges(), graph_);
    for (EdgeId id = 0; id < part_.whole_edge.size(); ++id) own_edges_[part_.whole_edge[id]] = id;
  }
  Subpath steps;
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    if (at > 0) {
      const auto edges = finders_->first.between(nodes[at - 1], nodes[at]);
      steps.emplace_back(edges.begin(), edges.end());
    }
    if (const EdgeId own = finders_->second.find(Role::node, nodes[at]); own != none)
      steps.push_back({own});
  }
  const auto carried = whole_.reduction.carry({steps});
  if (!carried) throw Abandoned(beyond_the_search);
  steps.clear();
  for (const EdgeSet& step : carried->front()) {
    steps.emplace_back();
    for (const EdgeId id : step) {
      if (const auto own = own_edges_.find(id); own != own_edges_.end())
        steps.back().push_back(own->second);
    }
    std::ranges::sort(steps.back());
  }
  return steps;
}

/// Gives each candidate one turn, also those that a rival leaves of another.
void PartMinima::ask_candidates(Ticks ticks, Budget& budget) {
  Bracket& bracket = windows(budget);
  std::map<NodeList, CounterexampleSearch> paused;
  for (bool has_news = true; std::exchange(has_news, false);) {
    const std::vector<NodeList> open =
        without_bare_nodes(graph_, bracket.possible.longest(&bracket.proved));
    is_complete_ = open.empty();
    for (auto nodes = open.begin(); nodes != open.end() && !has_news && !budget.expired();
         ++nodes) {
      if (paused.contains(*nodes)) continue;
      if (!counterexample_searches_.contains(*nodes))
        counterexample_searches_.try_emplace(*nodes, *model_, known_.size(), cases_,
                                             Exclusion{own_steps(*nodes)});
      auto question = counterexample_searches_.extract(*nodes);
      const Outcome outcome = question.mapped().search.advance(ticks, budget);
      if (outcome == Outcome::found) see(question.mapped().search.take_paths(), budget);
      if (outcome == Outcome::refuted) bracket.proved.add({*nodes}, budget);
      if (outcome == Outcome::paused) paused.insert(std::move(question));
      has_news = outcome != Outcome::paused;
    }
  }
  counterexample_searches_ = std::move(paused);
}

void PartMinima::advance(Ticks slice, Budget& budget) {
  const Problem& problem = part_.problem;
  const std::size_t k = known_.size();
  model_ = setup_.model(k, budget);
  if (model_ == nullptr) throw Abandoned(beyond_the_search);
  if (!listing_) {
    const auto collect = [this](Decomposition paths) {
      const std::lock_guard lock(met_mutex_);
      met_.push_back(std::move(paths));
    };
    cases_ = {{model_->anchors, k}};
    listing_.emplace(*model_, k, cases_, Exclusion{{}, collect});
  }
  setup_.try_cuts(k, slice, budget);
  if (std::optional<Cases> better = setup_.better_cases(k, slice, budget)) {
    listing_->search.restart(cases_ = std::move(*better));
    counterexample_searches_.clear();
  }
  slice *= dive_factor(problem.graph, known_.size());
  list_more(slice * 2 * (1 + counterexample_searches_.size()), budget);
  if (!is_complete_) ask_candidates(slice, budget);
}

}  // namespace mfd
