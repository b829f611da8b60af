#include "mfd/fit/integer/models.hpp"

#include "mfd/exact/heuristic/greedy_width.hpp"
#include "mfd/fit/integer/fit_prover.hpp"
#include "mfd/fit/integer/nearest_flow.hpp"
#include "mfd/fit/problem/chains.hpp"
#include "mfd/fit/search/best_fit.hpp"
#include "mfd/fit/search/left_out.hpp"
#include "mfd/fit/search/local_search.hpp"

namespace mfd {
namespace {

using Error = FitModel::Error;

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

Flags chains_to_pass(const Instance& instance, const FitProblem& problem, const FitModel& model) {
  Flags flags;
  for (const FitProblem::Chain& chain : problem.chains)
    flags.push_back(std::ranges::any_of(
                        chain.edges, [&](EdgeId id) { return model.must_pass(instance.input, id); })
                        ? 1
                        : 0);
  return flags;
}

/// One model with one limit on paths: the search and the prover by turns.
class IntegerFit {
 public:
  /// The paths pass what `coverer` asks for, which is the model itself unless they are only
  /// counted.
  IntegerFit(const Instance& instance, FitProblem problem, const FitTerms& terms,
             const FitModel& coverer, Budget& budget)
      : instance_(instance),
        problem_(std::move(problem)),
        terms_(terms),
        budget_(budget),
        must_cover_(terms.model->must_pass != nullptr),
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
        std::string(!must_cover_                            ? ""
                    : terms_.model->subpaths_ask_only_nodes ? "nodes, edges and "
                                                            : "measured edges and ") +
        "subpaths do not fit into " + std::to_string(most) + (most == 1 ? " path" : " paths") +
        "; raise -k";
    if (must_cover_ && anchors_.size() > most) return best.refute(too_few);
    if (!has_walks_for_constraints(problem_, budget_)) return best.refute(subpath_on_no_walk);
    if (counts(Error::paths) && cover_exactly(best)) return;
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
    if (!counts(Error::paths)) return;
    search_.run(effort * tuning::effort_on_weights_of_cover);
    offer_searched(best);
  }

 private:
  bool counts(Error error) const { return terms_.model->counts == error; }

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
      if (must_cover_ && terms_.model->must_pass(instance_.input, id)) {
        best.refute(instance_.input.describe_edge(id) +
                    " lies on no path from a source to a sink; remove it, or use another model");
        return false;
      }
      if (counts(Error::distance)) stranded_error_ += weight;
      if (counts(Error::discordance) && terms_.concordant(weight).low > 0) ++stranded_error_;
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
    if (counts(Error::paths)) {
      bound = anchors_.size();
    } else if (counts(Error::distance)) {
      // What paths carry is a flow.
      const std::vector<Flow> flows = nearest_flow(graph, budget_);
      if (is_held_back(graph, flows)) return 0;
      for (EdgeId id = 0; id < graph.edge_count(); ++id)
        bound += graph.edge(id).is_unmeasured() ? 0 : std::abs(flows[id] - graph.edge(id).low);
    } else if (counts(Error::slack)) {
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
    return counts(Error::paths) ? static_cast<std::size_t>(best.bound()) : *terms_.most_paths;
  }

  void prove(FitProver& prover, Ticks work, BestFit& best) {
    FlowSum limit = FitProver::unbounded;
    const auto update_limit = [&] {
      if (counts(Error::paths) ? best.is_closed() : best.error().has_value())
        limit = counts(Error::paths) ? 0 : *best.error() - stranded_error_;
    };
    update_limit();
    const auto found = [&](const Mixture& mixture) {
      offer(mixture, best);
      update_limit();
      if (!counts(Error::paths)) return;
      search_.start(mixture);
      search_.descend_from_start();
    };
    prover.run(limit, found, work, budget_);
    if (!counts(Error::paths)) {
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

std::optional<CountedWalks> refit_in_integers(const Instance& instance, const FitTerms& terms,
                                              std::size_t effort, double share, Budget& budget) {
  const auto problems = make_fit_problems(instance.problem, false);
  if (!problems) return {};
  return IntegerFit(instance, problems->front(), terms, *terms.model, budget)
      .search(static_cast<double>(effort) * share);
}

void fit_in_integers(const Instance& instance, const FitOptions& options, Answer& answer,
                     Budget& budget) {
  const FitModel& model = *options.model;
  if (model.subpaths_ask_only_nodes && instance.input.node_facts.empty() &&
      !instance.input.edges.empty())
    throw Unsupported(
        "discordant-nodes needs weights on the nodes; use the model discordant for those on edges");
  FitTerms terms{&model, options.most_paths, {}, 0, model.has_tolerance() ? options.tolerance : 0};
  const auto lacks_limit = [&] { return !terms.most_paths && model.counts != Error::paths; };
  const auto problems = make_fit_problems(instance.problem, false);
  if (problems && lacks_limit())
    terms.most_paths = IntegerFit(instance, problems->front(), {&cover_model, {}, {}},
                                  model.subpaths_ask_only_nodes ? model : cover_model, budget)
                           .count_paths();
  BestFit best(instance, terms, answer, budget);
  if (best.is_closed()) return;
  if (!problems || lacks_limit()) return best.refute(subpath_on_no_walk);
  IntegerFit(instance, problems->front(), terms, model, budget).run(options.effort, best);
}

void warn_of_integer_fit(Record& record) {
  warn_of_what_is_left_out(record);
  if (!record.instance.input.reads.empty())
    record.warn("its reads are passed on unused, as only --model likelihood weighs them");
  if (!record.instance.input.known.empty())
    record.warn("its known paths are passed on unused, as only --model likelihood weighs them");
}

/// Edges have no weights, and a subpath asks only for its nodes.
std::optional<InputGraph> nodes_alone(const Instance& instance) {
  InputGraph graph = instance.input;
  for (Edge& edge : std::span(graph.edges).first(graph.edge_count()))
    edge = {edge.tail, edge.head, 0, no_limit};
  graph.subpaths_ask_only_nodes = true;
  return graph;
}

constexpr FitModel integer_model(std::string_view name, Error counts,
                                 bool (*must_pass)(const InputGraph&, EdgeId) = nullptr,
                                 bool sees_nodes_alone = false) {
  return {.name = name,
          .counts = counts,
          .subpaths_ask_only_nodes = sees_nodes_alone,
          .view = sees_nodes_alone ? nodes_alone : nullptr,
          .must_pass = must_pass,
          .error = integer_error,
          .fit = fit_in_integers,
          .refit = refit_in_integers,
          .warn = warn_of_integer_fit};
}

bool is_positive(const InputGraph& graph, EdgeId id) { return graph.edges[id].low > 0; }
bool was_measured(const InputGraph& graph, EdgeId id) { return !graph.edges[id].is_unmeasured(); }
bool is_edge_or_node(const InputGraph& graph, EdgeId id) { return id < graph.measurable_count(); }

}  // namespace

constexpr FitModel absolute_model = integer_model("absolute", Error::distance);
constexpr FitModel path_error_model = integer_model("path-error", Error::slack, is_positive);
constexpr FitModel discordant_model = integer_model("discordant", Error::discordance);
constexpr FitModel cover_model = integer_model("cover", Error::paths, was_measured);
constexpr FitModel discordant_nodes_model =
    integer_model("discordant-nodes", Error::discordance, is_edge_or_node, true);

}  // namespace mfd
