#include "mfd/fit/transcripts/stretch_sweep.hpp"

#include <numeric>

namespace mfd {
namespace {

/// The mean of the reads that no search has looked at yet. It is so great that a transcript which
/// reaches them neither gains nor loses there, so none runs into the next gene just to explain it.
constexpr double not_yet_searched = 1e9;

/// The nodes, and those beyond them that their links lead to. A long link skips what lies between.
std::vector<NodeRange> with_links(const Gene& gene, NodeRange nodes) {
  std::vector<NodeRange> reach{nodes};
  for (NodeId node = nodes.first; node <= nodes.last; ++node) {
    for (const std::vector<Gene::Link>& links : gene.segments[node].links) {
      for (const Gene::Link& link : links) {
        if (!nodes.overlaps({link.other, link.other})) reach.push_back({link.other, link.other});
      }
    }
  }
  return reach;
}

}  // namespace

bool StretchSweep::run(std::size_t most_transcripts, std::size_t effort, Budget& budget) {
  std::vector<std::size_t> order(is_searched_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t stretch) {
    return model_.gene.stretches[stretch].deepest;
  });
  std::vector<std::vector<const NodeList*>> known(order.size());
  for (const NodeList& nodes : model_.gene.known)
    known[model_.deepest_stretch({nodes.front(), nodes.back()})].push_back(&nodes);
  bool is_complete = true;
  for (const std::size_t stretch : order) {
    if (stretch != order.front() && budget.expired()) return false;
    is_searched_[stretch] = 1;
    std::vector<Isoform> own = take_out(stretch);
    const Background others = background();
    const std::size_t elsewhere = found_.size() - order.size();
    IsoformSearch search(model_, store_, {model_, others, std::move(own)},
                         most_transcripts - elsewhere, budget);
    is_complete &= search.run(known[stretch], effort);
    const std::vector<Isoform>& best = search.best().members;
    found_[stretch] = best.front();
    found_.insert(found_.end(), best.begin() + 1, best.end());
  }
  return is_complete;
}

// The stretch's precursor, and the transcripts that reach the stretch or could be led on into it.
std::vector<Isoform> StretchSweep::take_out(std::size_t stretch) {
  std::vector<Isoform> own{found_[stretch]};
  found_[stretch].level = 0;
  const std::vector<NodeRange> reach =
      with_links(model_.gene, model_.gene.stretches[stretch].nodes);
  const auto near = std::stable_partition(
      found_.begin() + std::ssize(is_searched_), found_.end(), [&](const Isoform& any) {
        return std::ranges::none_of(
            reach, [&](NodeRange some) { return some.overlaps(any.transcript->extent); });
      });
  own.insert(own.end(), near, found_.end());
  found_.erase(near, found_.end());
  return own;
}

Background StretchSweep::background() const {
  Background others(model_);
  for (const Isoform& isoform : found_) others.add(isoform);
  for (std::size_t stretch = 0; stretch < is_searched_.size(); ++stretch) {
    if (is_searched_[stretch] != 0) continue;
    const auto [first, last] = model_.gene.stretches[stretch].nodes;
    std::fill(others.expected.begin() + first, others.expected.begin() + last + 1,
              not_yet_searched);
    std::fill(others.means.begin() + model_.first_class(first),
              others.means.begin() + model_.first_class(last + 1), not_yet_searched);
  }
  return others;
}

}  // namespace mfd
