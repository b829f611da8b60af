#include "mfd/fit/integer/integer_fit.hpp"

#include "mfd/core/model/model_rules.hpp"
#include "mfd/exact/heuristic/greedy_width.hpp"
#include "mfd/fit/integer/fit_prover.hpp"
#include "mfd/fit/integer/nearest_flow.hpp"
#include "mfd/fit/problem/chains.hpp"
#include "mfd/fit/search/best_fit.hpp"
#include "mfd/fit/search/local_search.hpp"
#include "mfd/fit/search/tuning.hpp"

namespace mfd {
namespace {

constexpr Ticks most_turns = 1'000'000;

/// Makes each flagged chain a constraint. The anchors come first, for the prover to start with.
const FitProblem& require(FitProblem& problem, Flags wanted, const std::vector<EdgeId>& anchors) {
  std::vector<Subpath> subpaths = std::exchange(problem.constraints, {});
  for (FitProblem::Chain& chain : problem.chains) chain.opens.clear();
  for (const EdgeId chain : anchors) {
    if (std::exchange(wanted[chain], 0) != 0) problem.add_constraint({{chain}});
  }
  for (Subpath& subpath : subpaths) problem.add_constraint(std::move(subpath));
  for (EdgeId chain = 0; chain < wanted.size(); ++chain) {
    if (wanted[chain] != 0) problem.add_constraint({{chain}});
  }
  return problem;
}

Flags chains_to_pass(const Instance& instance, const FitProblem& problem, FitModel model) {
  Flags flags;
  for (const FitProblem::Chain& chain : problem.chains)
    flags.push_back(
        std::ranges::any_of(chain.edges,
                            [&](EdgeId id) { return must_pass(model, instance.input, id); })
            ? 1
            : 0);
  return flags;
}

/// One model with one limit on paths: the search and the prover by turns.
class IntegerFit {
 public:
  /// The paths pass what `coverer` asks for, which is the model itself unless they are only
  /// counted.
  IntegerFit(const Instance& instance, FitProblem problem, const FitTerms& terms, FitModel coverer,
             Budget& budget)
      : instance_(instance),
        problem_(std::move(problem)),
        terms_(terms),
        budget_(budget),
        must_cover_(!is(FitModel::absolute) && !is(FitModel::discordant)),
        wanted_(must_cover_ ? chains_to_pass(instance, problem_, coverer)
                            : problem_.chains_from(1)),
        anchors_(independent_chains(problem_, wanted_, budget)),
        loss_(problem_, terms),
        search_(must_cover_ ? require(problem_, wanted_, anchors_) : problem_, loss_,
                terms.most_paths.value_or(none), budget) {}

  /// For cover: as few paths as a little search finds. Nothing if a subpath is on no walk.
  std::optional<std::size_t> count_paths() {
    if (instance_.problem.subpaths.empty()) return anchors_.size();
    if (!has_walks_for_constraints(problem_, budget_)) return {};
    search_.start(wanted_, true);
    search_.descend_from_start();
    if (search_.best().size() > anchors_.size()) search_.run(1);
    return search_.best().size();
  }

  std::optional<CountedWalks> search(double effort) {
    search_.start(wanted_, must_cover_);
    search_.descend_from_start();
    search_.run(effort);
    if (search_.best_score().unmet > 0) search_.run(32 * effort);
    if (search_.best_score().unmet > 0) return {};
    FittedWalks found;
    found.add(search_.best(), false);
    return found.walks;
  }

  void run(std::size_t effort, BestFit& best) {
    if (!account_for_stranded(best)) return;
    const std::size_t most = terms_.most_paths.value_or(none);
    const std::string too_few =
        "the " +
        std::string(!must_cover_                     ? ""
                    : is(FitModel::discordant_nodes) ? "nodes, edges and "
                                                     : "measured edges and ") +
        "subpaths do not fit into " + std::to_string(most) + (most == 1 ? " path" : " paths") +
        "; raise -k";
    if (must_cover_ && anchors_.size() > most) return best.refute(too_few);
    if (!has_walks_for_constraints(problem_, budget_)) return best.refute(subpath_on_no_walk);
    if (is(FitModel::cover) && cover_exactly(best)) return;
    search_.start(wanted_, must_cover_);
    search_.descend_from_start();
    offer_searched(best);
    best.raise(first_bound(), Proof::bound);
    std::optional<FitProver> prover;
    for (Ticks turns = 1; !best.is_closed() && !budget_.expired();) {
      if (!prover) prover.emplace(problem_, loss_, walks_to_try(best), anchors_);
      prove(*prover, turns * tuning::first_proof_turn, best);
      if (best.is_closed()) break;
      if (prover->bound() == FitProver::unbounded) {
        if (prover->walks() >= most || problem_.chains.empty()) return best.refute(too_few);
        prover.reset();
        continue;
      }
      search_.run(effort * turns, turns * tuning::first_proof_turn / 2);
      offer_searched(best);
      if (!prover->can_go_on() && search_.is_done(effort)) break;
      turns = std::min(2 * turns, most_turns);
    }
    if (!is(FitModel::cover)) return;
    search_.run(effort * tuning::effort_on_weights_of_cover);
    offer_searched(best);
  }

 private:
  bool is(FitModel model) const { return terms_.model == model; }

  /// A decomposition of an exact flow that has no more paths than its width is a least cover, and
  /// no weights fit better.
  bool cover_exactly(BestFit& best) const {
    if (instance_.is_no_flow || !instance_.is_surely_feasible()) return false;
    const Decomposition paths = greedy_width(instance_.problem.graph, budget_);
    if (paths.size() > anchors_.size()) return false;
    best.offer({counted(paths), {}});
    best.raise(anchors_.size(), Proof::bound);
    return best.is_closed();
  }

  bool account_for_stranded(BestFit& best) {
    for (const EdgeId id : stranded_edges(instance_.problem.graph)) {
      const Flow weight = instance_.input.edges[id].low;
      if (must_pass(terms_.model, instance_.input, id)) {
        best.refute(instance_.input.describe_edge(id) +
                    " lies on no path from a source to a sink; remove it, or use another model");
        return false;
      }
      if (is(FitModel::absolute)) stranded_error_ += weight;
      if (is(FitModel::discordant) && terms_.concordant(weight).low > 0) ++stranded_error_;
    }
    return true;
  }

  void offer(const Mixture& mixture, BestFit& best) const {
    FittedWalks found;
    found.add(mixture, loss_.has_slack());
    best.offer(std::move(found));
  }

  void offer_searched(BestFit& best) const {
    if (search_.best_score().unmet == 0) offer(search_.best(), best);
  }

  /// What holds for any number of paths, and takes no linear model.
  FlowSum first_bound() const {
    const FlowGraph& graph = instance_.problem.graph;
    FlowSum bound = 0;
    if (is(FitModel::cover)) {
      bound = anchors_.size();
    } else if (is(FitModel::absolute)) {
      // What paths carry is a flow.
      const std::vector<Flow> flows = nearest_flow(graph, budget_);
      if (is_held_back(graph, flows)) return 0;
      for (EdgeId id = 0; id < graph.edge_count(); ++id)
        bound += graph.edge(id).is_unmeasured() ? 0 : std::abs(flows[id] - graph.edge(id).low);
    } else if (is(FitModel::path_error)) {
      // A chain's slack spans its weights. A walk passes one anchor at most, and just once if that
      // is on no cycle.
      for (const EdgeId chain : anchors_) {
        const std::vector<Flow>& weights = problem_.chains[chain].weights;
        if (!problem_.is_on_cycle(chain)) bound += divide_up(weights.back() - weights.front(), 2);
      }
    } else {
      LinearModel unused;
      bound = stranded_error_;
      for (EdgeId chain = 0; chain < problem_.chains.size(); ++chain)
        bound += loss_.relax(unused, chain, {0, max_flow}, {}, {});
    }
    return bound;
  }

  /// A cover is proved least from below, one number of paths after another.
  std::size_t walks_to_try(const BestFit& best) const {
    if (problem_.chains.empty()) return 0;
    return is(FitModel::cover) ? static_cast<std::size_t>(best.bound()) : *terms_.most_paths;
  }

  void prove(FitProver& prover, Ticks work, BestFit& best) {
    FlowSum limit = FitProver::unbounded;
    const auto update_limit = [&] {
      if (is(FitModel::cover) ? best.is_closed() : best.error().has_value())
        limit = is(FitModel::cover) ? 0 : *best.error() - stranded_error_;
    };
    update_limit();
    const auto found = [&](const Mixture& mixture) {
      offer(mixture, best);
      update_limit();
      if (!is(FitModel::cover)) return;
      search_.start(mixture);
      search_.descend_from_start();
    };
    prover.run(limit, found, work, budget_);
    if (!is(FitModel::cover)) {
      const FlowSum bound = std::min(prover.bound(), limit);
      if (bound < FitProver::unbounded) best.raise(bound + stranded_error_, Proof::search);
    } else if (prover.bound() == FitProver::unbounded && !best.is_closed()) {
      best.raise(prover.walks() + 1, Proof::search);
    }
  }

  const Instance& instance_;
  FitProblem problem_;
  FitTerms terms_;
  Budget& budget_;
  bool must_cover_;
  Flags wanted_;
  std::vector<EdgeId> anchors_;
  IntegerLoss loss_;
  LocalSearch search_;
  FlowSum stranded_error_ = 0;
};

}  // namespace

std::optional<CountedWalks> search_in_integers(const Instance& instance, const FitProblem& problem,
                                               const FitTerms& terms, double effort,
                                               Budget& budget) {
  return IntegerFit(instance, problem, terms, terms.model, budget).search(effort);
}

void fit_in_integers(const Instance& instance, const FitOptions& options, Answer& answer,
                     Budget& budget) {
  FitTerms terms{options.model, options.most_paths, {}};
  if (counts_discordance(options.model)) terms.tolerance = options.tolerance;
  const auto problems = make_fit_problems(instance.problem, false);
  if (problems && !terms.most_paths && terms.model != FitModel::cover)
    terms.most_paths =
        IntegerFit(instance, problems->front(), {FitModel::cover, {}, {}},
                   terms.model == FitModel::discordant_nodes ? terms.model : FitModel::cover,
                   budget)
            .count_paths();
  BestFit best(instance, terms, answer, budget);
  if (best.is_closed()) return;
  if (!problems || (!terms.most_paths && terms.model != FitModel::cover))
    return best.refute(subpath_on_no_walk);
  IntegerFit(instance, problems->front(), terms, terms.model, budget).run(options.effort, best);
}

}  // namespace mfd
