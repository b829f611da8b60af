#include "mfd/core/graph/reachability.hpp"

#include <utility>

namespace mfd {

Reachability::Reachability(const InputGraph& input)
    : graph_(input.node_count(), {input.given_edges().begin(), input.given_edges().end()}),
      seen_in_(input.node_count()) {}

std::optional<bool> Reachability::has_detour(NodeId from, NodeId to) {
  seen_in_[from] = ++question_;
  NodeList queue{from};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const EdgeId id : graph_.out(queue[next])) {
      const NodeId head = graph_.edge(id).head;
      if (--steps_left_ < 0) return {};
      if (head == to && next > 0) return true;
      if (head != to && std::exchange(seen_in_[head], question_) != question_)
        queue.push_back(head);
    }
  }
  return false;
}

}  // namespace mfd
