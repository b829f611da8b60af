#include "mfd/fit/likelihood/likelihood.hpp"

#include <cmath>

#include "mfd/core/base/decimal.hpp"
#include "mfd/fit/likelihood/inner_ends.hpp"
#include "mfd/fit/likelihood/noise.hpp"
#include "mfd/fit/likelihood/tuning.hpp"

namespace mfd {
namespace {

/// What it costs to call an edge of so many counts a stray. A stray edge between nodes that are
/// there anyway is likelier than one that takes stray nodes with it, or is a whole path.
double stray_cost(const FlowGraph& graph, const Edge& edge, double counts) {
  const bool starts = edge.tail == FlowGraph::source;
  const bool ends = edge.head == graph.sink();
  const int stray_nodes = (starts || graph.out(edge.tail).size() > 1 ? 0 : 1) +
                          (ends || graph.in(edge.head).size() > 1 ? 0 : 1);
  const double presence = tuning::stray_edge + tuning::stray_node * stray_nodes +
                          (starts && ends ? tuning::stray_path : 0);
  return tuning::unused_edge + presence * std::min(counts, 1.0) +
         tuning::stray_digits * std::log(std::max(counts, 1.0)) + tuning::stray_count * counts;
}

/// Paths prefer heavy edges, a little less than in proportion.
double appeal_of(double counts) { return std::pow(counts + 1, tuning::appeal_power); }

/// A genome with both strands has long nodes, and most reads lie in one and say nothing.
double reads_that_raise_penalty(const Instance& instance) {
  FlowSum count = 0;
  for (const ReadClass& read : instance.input.reads)
    count += instance.has_both_strands() && read.nodes.size() == 1 ? 0 : read.count;
  return static_cast<double>(count);
}

}  // namespace

Likelihood::Term& Likelihood::Term::operator+=(const Term& other) {
  trust += other.trust;
  total += other.total;
  offset += other.offset;
  unexplained += other.unexplained;
  per_pass += other.per_pass;
  return *this;
}

Likelihood::Likelihood(const Instance& instance, const FitTerms& terms, bool is_for_drift)
    : scale_(1 / (terms.noise.dispersion * power_of_ten(instance.input.decimals))),
      size_(terms.noise.spread > 1e-4 ? 1 / (terms.noise.spread * terms.noise.spread) : 0),
      penalty_(terms.penalty *
               (1 + reads_that_raise_penalty(instance) / tuning::reads_for_penalty)),
      // With reads it would only bias the weights, as the penalty grows with them instead.
      cost_of_digits_(instance.input.reads.empty() ? tuning::cost_of_digits : 0),
      pattern_cost_(instance.input.reads.empty() || !terms.drift.empty() ? tuning::pattern_cost
                                                                         : 0),
      least_weight_(1 / scale_) {
  const FlowGraph& graph = instance.problem.graph;
  const auto drift_at = [&](EdgeId id) {
    const std::size_t node = id - std::size_t{instance.input.edge_count()};
    return node < terms.drift.size() ? terms.drift[node] : Drift{};
  };
  const auto weight_of = [&](EdgeId id) {
    return graph.edge(id).low / Drift::factor(drift_at(id).depth);
  };
  const auto counts_of = [&](EdgeId id) { return weight_of(id) * scale_; };
  const std::vector<double> credits = credit_of_edges(instance.input);
  std::vector<double> appeal;
  std::vector<double> leaving(graph.node_count());
  std::vector<double> entering(graph.node_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    leaving[graph.edge(id).tail] += appeal.emplace_back(appeal_of(counts_of(id)));
    entering[graph.edge(id).head] += appeal[id];
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    Term& term = terms_.emplace_back();
    term.per_pass = tuning::share_of_choices *
                    std::log(leaving[edge.tail] * entering[edge.head] / (appeal[id] * appeal[id]));
    if (edge.is_unmeasured()) continue;
    if (edge.low > 0) least_weight_ = std::min(least_weight_, static_cast<double>(edge.low));
    // Twice the depth is as good as two measurements.
    const double trust = trust_in(instance.input, id, terms.noise.read_length) *
                         Drift::factor(drift_at(id).depth) * Drift::factor(drift_at(id).trust);
    const Term deviance{trust, trust * counts_of(id)};
    term += {trust, deviance.total, -cost(deviance, {std::max(weight_of(id), 1e-12), 1}),
             trust * stray_cost(graph, edge, counts_of(id)) *
                 (credits.empty() ? 1 : credits[id] * tuning::stray_beside_reads)};
  }
  least_weight_ = std::max(least_weight_, 1.0);
  if (instance.has_both_strands() || (!terms.drift.empty() && !instance.input.reads.empty())) {
    // Until the drift is known, a piece of a genome would pay for itself by following it.
    const double penalty = penalty_ * (is_for_drift ? tuning::dead_ends_before_drift : 1);
    for (const auto& [id, missed] : find_inner_ends(instance))
      terms_[id].per_pass +=
          penalty * (tuning::dead_end_penalties + tuning::penalties_for_missing * missed);
  }
  for (EdgeId id = 0; id < terms_.size(); ++id)
    terms_[id] = terms_[instance.problem.mirrors.first(id)];
}

Slope Likelihood::slope(const Term& term, double carried) const {
  const double mean = carried * scale_;
  const double precision = scale_ / (size_ == 0 ? mean : mean + mean * mean / size_);
  return {(term.trust * mean - term.total) * precision, term.trust * scale_ * precision};
}

double Likelihood::path_cost(double weight) const {
  const double counts = weight * scale_;
  return penalty_ +
         cost_of_digits_ * fast_log(1 + (size_ == 0 ? counts : counts / (1 + counts / size_)));
}

LikelihoodLoss::LikelihoodLoss(const Likelihood& likelihood, const FitProblem& problem)
    : likelihood_(likelihood),
      temperature_(problem.graph.is_acyclic() && problem.reads.empty() ? 3 : 1),
      terms_(problem.chains.size()) {
  for (EdgeId chain = 0; chain < terms_.size(); ++chain) {
    for (const EdgeId id : problem.chains[chain].edges) terms_[chain] += likelihood.term(id);
  }
}

}  // namespace mfd
