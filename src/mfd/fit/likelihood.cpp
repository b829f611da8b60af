#include "mfd/fit/likelihood.hpp"

#include <cmath>

#include "mfd/fit/noise.hpp"
#include "mfd/fit/tune.hpp"
#include "mfd/graph/decimal.hpp"

namespace mfd {
namespace {

/// What it costs to call an edge of so many counts a stray. A stray edge between nodes that are
/// there anyway is likelier than one that takes a stray node, or two, with it.
double stray_cost(double counts, int stray_ends) {
  const double presence = TUNE(SA, 2.5) + TUNE(SN, 3.5) * stray_ends;
  return TUNE(SZ, 0.3) + presence * std::min(counts, 1.0) +
         TUNE(SB, 1.2) * std::log(std::max(counts, 1.0)) + TUNE(SL, 0.6) * counts;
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

Likelihood::Likelihood(const Instance& instance, const FitTerms& terms)
    : scale_(1 / (terms.noise.dispersion * power_of_ten(instance.input.decimals))),
      size_(terms.noise.spread > 1e-4 ? 1 / (terms.noise.spread * terms.noise.spread) : 0),
      penalty_(terms.penalty),
      least_weight_(1 / scale_) {
  const FlowGraph& graph = instance.problem.graph;
  const auto counts_of = [&](EdgeId id) { return graph.edge(id).low * scale_; };
  const auto appeal = [&](EdgeId id) { return std::pow(counts_of(id) + 1, TUNE(AL, 0.75)); };
  std::vector<double> leaving(graph.node_count());
  std::vector<double> entering(graph.node_count());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    leaving[graph.edge(id).tail] += appeal(id);
    entering[graph.edge(id).head] += appeal(id);
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    Term& term = terms_.emplace_back();
    const bool from_source = edge.tail == FlowGraph::source;
    const bool to_sink = edge.head == graph.sink();
    const double ends = TUNE(EN, 1);
    term.per_pass =
        TUNE(LA, 0.5) * ((from_source ? ends : 1) * std::log(leaving[edge.tail] / appeal(id)) +
                         (to_sink ? ends : 1) * std::log(entering[edge.head] / appeal(id)));
    if (edge.is_unmeasured()) continue;
    if (edge.low > 0) least_weight_ = std::min(least_weight_, static_cast<double>(edge.low));
    const double trust = trust_in(instance.input, id);
    const Term deviance{trust, trust * counts_of(id)};
    const int stray_ends = (from_source || graph.out(edge.tail).size() > 1 ? 0 : 1) +
                           (to_sink || graph.in(edge.head).size() > 1 ? 0 : 1);
    term += {trust, deviance.total, -cost(deviance, {std::max<double>(edge.low, 1e-12), 1}),
             trust * (stray_cost(counts_of(id), stray_ends) +
                      (from_source && to_sink && edge.low > 0 ? TUNE(SE, 9) : 0))};
  }
  least_weight_ = std::max(least_weight_, 1.0);
}

double Likelihood::cost(const Term& term, Load load) const {
  if (load.passes == 0) return term.unexplained;
  const double fixed = term.offset + term.per_pass * static_cast<double>(load.passes);
  if (term.trust == 0) return fixed;
  const double mean = load.weight * scale_;
  const double rising =
      size_ == 0 ? term.trust * mean : (term.total + term.trust * size_) * std::log(mean + size_);
  return fixed + rising - term.total * std::log(mean);
}

Slope Likelihood::slope(const Term& term, double carried) const {
  const double mean = carried * scale_;
  const double precision = scale_ / (size_ == 0 ? mean : mean + mean * mean / size_);
  return {(term.trust * mean - term.total) * precision, term.trust * scale_ * precision};
}

// The heavier a path, the more digits of its weight matter.
double Likelihood::path_cost(double weight) const {
  return penalty_ + TUNE(BE, 0.75) * std::log1p(weight * scale_);
}

double Likelihood::pattern_cost() { return TUNE(KA, 1); }

LikelihoodLoss::LikelihoodLoss(const Likelihood& likelihood, const FitProblem& problem)
    : likelihood_(likelihood), terms_(problem.chains.size()) {
  for (EdgeId chain = 0; chain < terms_.size(); ++chain) {
    for (const EdgeId id : problem.chains[chain].edges) terms_[chain] += likelihood.term(id);
  }
}

double LikelihoodLoss::temperature(double /*cost*/) const { return TUNE(TE, 2); }

}  // namespace mfd
