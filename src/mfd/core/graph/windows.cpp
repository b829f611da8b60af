#include "mfd/core/graph/windows.hpp"

#include <algorithm>
#include <numeric>

namespace mfd {
namespace {

/// Where each node stands in some lists.
class Visits {
 public:
  struct Visit {
    std::uint32_t list;
    std::uint32_t position;
  };

  explicit Visits(const std::vector<NodeList>& lists) {
    for (const NodeList& nodes : lists) {
      for (const NodeId node : nodes) {
        if (node + 1 >= starts_.size()) starts_.resize(2 * std::size_t{node} + 2);
        ++starts_[node];
      }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    visits_.resize(starts_.empty() ? 0 : starts_.back());
    for (std::uint32_t list = 0; list < lists.size(); ++list) {
      for (std::uint32_t at = 0; at < lists[list].size(); ++at)
        visits_[--starts_[lists[list][at]]] = {list, at};
    }
  }

  std::span<const Visit> of(NodeId node) const {
    if (node + 1 >= starts_.size()) return {};
    return {visits_.data() + starts_[node], visits_.data() + starts_[node + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Visit> visits_;
};

void drop_equal_lists(std::vector<NodeList>& lists) {
  std::ranges::sort(lists);
  lists.erase(std::unique(lists.begin(), lists.end()), lists.end());
}

}  // namespace

Windows::Windows(const std::vector<NodeList>& paths, bool is_full) : paths_(paths) {
  for (const NodeList& path : paths) {
    std::vector<std::uint32_t>& lengths = lengths_.emplace_back(path.size());
    for (std::uint32_t end = 0; is_full && end < path.size(); ++end) lengths[end] = end + 1;
  }
}

Windows::Lengths Windows::match(const std::vector<NodeList>& lists, Budget& budget) const {
  Lengths lengths = Windows(paths_, false).lengths_;
  const Visits visits(lists);
  // For each list, its common run with the path at hand, up to the last node that they shared.
  std::vector<std::uint32_t> runs(lists.size());
  budget.spend(100 * lists.size());
  for (std::size_t path = 0; path < paths_.size(); ++path) {
    const NodeList& nodes = paths_[path];
    for (std::size_t end = 0; end < nodes.size(); ++end) {
      for (const auto [list, at] : visits.of(nodes[end])) {
        runs[list] =
            end > 0 && at > 0 && lists[list][at - 1] == nodes[end - 1] ? runs[list] + 1 : 1;
        lengths[path][end] = std::max(lengths[path][end], runs[list]);
      }
      budget.spend(visits.of(nodes[end]).size());
    }
    budget.abandon_if_overdue();
  }
  return lengths;
}

void Windows::add(const std::vector<NodeList>& lists, Budget& budget) {
  const Lengths found = match(lists, budget);
  for (std::size_t path = 0; path < paths_.size(); ++path)
    std::ranges::transform(lengths_[path], found[path], lengths_[path].begin(), std::ranges::max);
}

void Windows::keep(const std::vector<NodeList>& lists, Budget& budget) {
  const Lengths found = match(lists, budget);
  for (std::size_t path = 0; path < paths_.size(); ++path)
    std::ranges::transform(lengths_[path], found[path], lengths_[path].begin(), std::ranges::min);
}

std::vector<NodeList> Windows::longest(const Windows* other) const {
  std::vector<NodeList> lists;
  for (std::size_t path = 0; path < paths_.size(); ++path) {
    const std::vector<std::uint32_t>& lengths = lengths_[path];
    for (std::size_t end = 0; end < lengths.size(); ++end) {
      const bool goes_on = end + 1 < lengths.size() && lengths[end + 1] > lengths[end];
      if (goes_on || lengths[end] <= (other == nullptr ? 0 : other->lengths_[path][end])) continue;
      const NodeId* const after = paths_[path].data() + end + 1;
      lists.emplace_back(after - lengths[end], after);
    }
  }
  drop_equal_lists(lists);
  return lists;
}

void find_containing(const std::vector<NodeList>& inners, const std::vector<NodeList>& outers,
                     const std::function<void(std::size_t, std::size_t)>& see) {
  const Visits visits(outers);
  for (std::size_t inner = 0; inner < inners.size(); ++inner) {
    const NodeList& nodes = inners[inner];
    const auto rarest =
        std::ranges::min_element(nodes, {}, [&](NodeId node) { return visits.of(node).size(); });
    const auto offset = static_cast<std::size_t>(rarest - nodes.begin());
    for (const auto [outer, at] : visits.of(*rarest)) {
      if (at < offset || at - offset + nodes.size() > outers[outer].size()) continue;
      if (std::equal(nodes.begin(), nodes.end(), outers[outer].data() + (at - offset)))
        see(inner, outer);
    }
  }
}

std::vector<NodeList> maximal_lists(std::vector<NodeList> lists) {
  drop_equal_lists(lists);
  Flags is_within(lists.size());
  find_containing(lists, lists, [&](std::size_t inner, std::size_t outer) {
    is_within[inner] |= inner != outer ? 1 : 0;
  });
  std::vector<NodeList> maximal;
  for (std::size_t at = 0; at < lists.size(); ++at) {
    if (is_within[at] == 0) maximal.push_back(std::move(lists[at]));
  }
  return maximal;
}

std::vector<NodeList> without_bare_nodes(const InputGraph& graph, std::vector<NodeList> lists) {
  const ExtraFinder extras(graph);
  std::erase_if(lists, [&](const NodeList& nodes) {
    return nodes.size() == 1 && extras.find(Role::node, nodes[0]) == none;
  });
  return lists;
}

}  // namespace mfd
