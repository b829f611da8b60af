#include "mfd/fit/integer/relaxation.hpp"

namespace mfd {

using Sense = LinearModel::Sense;

// With no weight, and the heaviest measurement as each walk's slack, any routes that cover the
// graph are a fit. So the slacks of a best fit sum to no more than that.
Box FitColumns::widest_box() const {
  Box box(count());
  const Flow all = loss_.heaviest_weight() * static_cast<Flow>(walks_);
  for (std::size_t id = 0; id < count(); ++id) {
    const std::size_t place = id % half_;
    const bool may_repeat = place >= walks_ && problem_.is_on_cycle(place - walks_);
    box[id] = {0, may_repeat ? flow_ceiling : id < walks_ ? loss_.heaviest_weight() : all};
  }
  return box;
}

// What the walks carry together is a flow, which starts as the sum of their weights. On a chain it
// lies between what they must put there and what they may. A walk that can have no weight puts
// nothing.
void FitColumns::add_flow(const std::vector<PassRanges>& passes, bool slack,
                          LinearModel& model) const {
  const FlowGraph& graph = problem_.graph;
  for (NodeId node = 0; node < graph.sink(); ++node) {
    IntegerLoss::Terms terms;
    for (const EdgeId chain : graph.in(node)) terms.push_back({of_chain(chain, slack), 1});
    for (const EdgeId chain : graph.out(node)) terms.push_back({of_chain(chain, slack), -1});
    for (std::size_t walk = 0; node == FlowGraph::source && walk < walks_; ++walk)
      terms.push_back({of_walk(walk, slack), 1});
    model.add_row(std::move(terms), Sense::equal, 0);
  }
  for (EdgeId chain = 0; chain < graph.edge_count(); ++chain) {
    IntegerLoss::Terms least{{of_chain(chain, slack), -1}};
    IntegerLoss::Terms most = least;
    bool is_decided = true;
    bool has_limit = true;
    for (std::size_t walk = 0; walk < walks_; ++walk) {
      if (model.columns[of_walk(walk, slack)].high == 0) continue;
      const auto [low, high] = passes[walk][chain];
      if (low > 0) least.push_back({of_walk(walk, slack), low});
      if (high > 0) most.push_back({of_walk(walk, slack), high});
      is_decided &= low == high;
      has_limit &= high < max_flow;
    }
    if (!is_decided && least.size() > 1) model.add_row(std::move(least), Sense::at_most, 0);
    if (has_limit) model.add_row(std::move(most), is_decided ? Sense::equal : Sense::at_least, 0);
  }
}

FlowSum FitColumns::relax(const std::vector<PassRanges>& passes, const Box& box,
                          LinearModel& model) const {
  for (std::size_t id = 0; id < count(); ++id)
    model.add_column({{}, box[id].low, box[id].high, true, id >= half_ && id < half_ + walks_});
  add_flow(passes, false, model);
  if (loss_.has_slack()) add_flow(passes, true, model);
  FlowSum constant = 0;
  for (EdgeId chain = 0; chain < problem_.chains.size(); ++chain) {
    constant += loss_.relax(model, chain, box[of_chain(chain)], {{of_chain(chain), 1}},
                            {{of_chain(chain, true), 1}});
  }
  return constant;
}

}  // namespace mfd
