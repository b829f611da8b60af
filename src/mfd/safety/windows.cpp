#include "mfd/safety/windows.hpp"

#include <algorithm>

namespace mfd {
namespace {

/// Calls `see(path, end, list, length)` for each node that a path shares with a list, with the
/// length of their common run that ends there.
template <typename See>
void find_common_runs(const std::vector<NodeList>& paths, const std::vector<NodeList>& lists,
                      const See& see) {
  struct Visit {
    std::uint32_t list;
    NodeId before;
    std::uint32_t next;
  };
  std::vector<Visit> visits;
  std::vector<std::uint32_t> first_visit;
  for (std::uint32_t list = 0; list < lists.size(); ++list) {
    NodeId before = none;
    for (const NodeId node : lists[list]) {
      if (node >= first_visit.size()) first_visit.resize(2 * std::size_t{node} + 1, none);
      visits.push_back(
          {list, std::exchange(before, node), std::exchange(first_visit[node], visits.size())});
    }
  }
  std::vector<std::uint32_t> runs(lists.size());
  for (std::size_t path = 0; path < paths.size(); ++path) {
    const NodeList& nodes = paths[path];
    for (std::size_t end = 0; end < nodes.size(); ++end) {
      for (std::uint32_t at = nodes[end] < first_visit.size() ? first_visit[nodes[end]] : none;
           at != none; at = visits[at].next) {
        std::uint32_t& run = runs[visits[at].list];
        run = end > 0 && visits[at].before == nodes[end - 1] ? run + 1 : 1;
        see(path, end, visits[at].list, run);
      }
    }
  }
}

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
  Ticks ticks = 100 * lists.size();
  find_common_runs(paths_, lists,
                   [&](std::size_t path, std::size_t end, std::uint32_t, std::uint32_t length) {
                     lengths[path][end] = std::max(lengths[path][end], length);
                     ++ticks;
                   });
  budget.spend(ticks);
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
  find_common_runs(inners, outers,
                   [&](std::size_t inner, std::size_t, std::uint32_t outer, std::uint32_t length) {
                     if (length == inners[inner].size()) see(inner, outer);
                   });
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
