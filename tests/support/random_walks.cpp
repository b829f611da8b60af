#include "support/random_walks.hpp"

#include <gtest/gtest.h>

namespace mfd::test {
namespace {

/// What the oracle can afford. It allocates all the time, which the sanitizer makes slow.
#ifdef __SANITIZE_ADDRESS__
constexpr double most_loads = 5e3;
#else
constexpr double most_loads = 1e5;
#endif

class Generator {
 public:
  Generator(unsigned seed, bool is_measured) : random_(seed), is_measured_(is_measured) {}

  WideCase make() && {
    const bool has_extra_ends = chance(4);
    for (int count = 1 + below(3); count > 0; --count) overlay_walk(has_extra_ends);
    if (chance(6)) {  // a circulation, which may touch nothing
      const int node = 1 + below(inner_nodes_ + 1);
      const int other = 1 + below(inner_nodes_ + 1);
      add_step(node, other, 1);
      add_step(other, node, 1);
    }
    if (chance(3)) weigh_nodes();
    has_intervals_ = chance(3) && !is_measured_;
    if (is_measured_) add_noise();
    for (oracle::Edge& edge : graph_.edges) {
      if (has_intervals_)
        edge = {edge.tail, edge.head, std::max<std::int64_t>(0, edge.low - below(4)),
                edge.high + below(2)};
      if (chance(graph_.node_weights.empty() ? 14 : 3) && unlimited_.size() < 3 &&
          edge.high <= oracle::unlimited) {
        edge = {edge.tail, edge.head, has_intervals_ ? edge.low : 0, oracle::unlimited};
        unlimited_.insert(&edge);
      }
    }
    for (int count = chance(2) ? below(4) : 0; count > 0; --count) add_subpath();
    return {graph_, text(), nullptr, {}, !unlimited_.empty()};
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }
  bool chance(int one_in) { return below(one_in) == 0; }

  void add_step(int tail, int head, int weight) {
    auto edge = std::find_if(
        graph_.edges.begin(), graph_.edges.end(),
        [&](const oracle::Edge& known) { return known.tail == tail && known.head == head; });
    if (edge == graph_.edges.end() || chance(10))
      edge = graph_.edges.insert(graph_.edges.begin(), {tail, head, 0, 0});
    edge->high = edge->low += weight;
    visits_[head] += weight;
  }

  void overlay_walk(bool has_extra_ends) {
    const int weight = chance(15) ? 0 : 1 + below(4);
    int node = has_extra_ends && chance(2) ? 1 + below(inner_nodes_) : -below(2);
    if (node > 0) graph_.starts.insert(node);
    visits_[node] += weight;
    for (int steps = 1 + below(4); steps > 0; --steps) {
      const int next = 1 + below(inner_nodes_);
      if (runs_forward_ && next <= node) continue;
      add_step(std::exchange(node, next), next, weight);
    }
    if (has_extra_ends && chance(2) && !runs_forward_)
      graph_.ends.insert(node);
    else
      add_step(node, 8 + below(2), weight);
    if (has_extra_ends && runs_forward_) graph_.ends.insert(node);
  }

  void add_noise() {
    const auto blur = [&](std::int64_t weight) {
      return std::max<std::int64_t>(0, weight + below(5) - 2);
    };
    for (oracle::Edge& edge : graph_.edges) edge.low = edge.high = blur(edge.low);
    for (auto& [node, weight] : graph_.node_weights) weight = blur(weight);
  }

  void weigh_nodes() {
    if (chance(5)) visits_[7] = 2;  // a node without edges
    for (const auto& [node, weight] : visits_) {
      if (!chance(5)) graph_.node_weights[node] = weight;
    }
  }

  void add_subpath() {
    const auto any_edge = [&] { return graph_.edges[random_() % graph_.edges.size()]; };
    const oracle::Edge first = any_edge();
    std::vector<int> nodes{first.tail, first.head};
    for (int tries = 0; tries < 6 && nodes.size() < 5; ++tries) {
      const oracle::Edge next = any_edge();
      const bool may_jump = graph_.node_weights.contains(nodes.back()) &&
                            graph_.node_weights.contains(next.head) && chance(6);
      if (next.tail == nodes.back() || may_jump) nodes.push_back(next.head);
    }
    graph_.subpaths.push_back(nodes);
  }

  std::string text() const {
    std::string text = "# walks\n" + std::to_string(graph_.edges.size()) + "\n";
    const auto word = [](std::int64_t number) { return std::to_string(number) + " "; };
    for (const oracle::Edge& edge : graph_.edges) {
      const bool is_unlimited = unlimited_.contains(&edge);
      text += word(edge.tail) + word(edge.head) +
              (is_unlimited && !has_intervals_ ? "*" : word(edge.low));
      text += (!has_intervals_ ? "" : is_unlimited ? "inf" : word(edge.high)) + "\n";
    }
    text += "nodes\n";
    for (const auto& [node, weight] : graph_.node_weights) text += word(node) + word(weight) + "\n";
    for (const auto& [title, nodes] :
         {std::pair("starts\n", graph_.starts), std::pair("\nends\n", graph_.ends)}) {
      text += title;
      for (const int node : nodes) text += word(node);
    }
    text += "\nsubpaths\n";
    for (const std::vector<int>& subpath : graph_.subpaths) {
      for (const int node : subpath) text += word(node);
      text += "\n";
    }
    return text;
  }

  std::mt19937 random_;
  bool is_measured_;
  int inner_nodes_ = 1 + below(4);
  bool runs_forward_ = is_measured_ && chance(2);
  oracle::WideGraph graph_;
  std::map<int, std::int64_t> visits_;
  bool has_intervals_ = false;
  std::set<const oracle::Edge*> unlimited_;
};

}  // namespace

void for_wide_graphs(int count, const std::function<void(WideCase&)>& check) {
  for (unsigned seed = 0; seed < count * test_scale() && !testing::Test::HasFailure(); ++seed) {
    WideCase next = Generator(seed, false).make();
    double loads = 1;
    for (const oracle::Edge& edge : next.graph.edges) loads *= static_cast<double>(edge.high + 1);
    if (loads > most_loads) continue;
    SCOPED_TRACE(next.text);
    next.record = read_record(next.text, true);
    ASSERT_EQ(next.record->reason(), "");
    next.minimum = oracle::fewest_walks(next.graph);
    check(next);
  }
}

void for_measured_graphs(int count, const std::function<void(WideCase&)>& check) {
  for (unsigned seed = 0; seed < count * test_scale() && !testing::Test::HasFailure(); ++seed) {
    WideCase next = Generator(seed, true).make();

    SCOPED_TRACE(next.text);
    next.record = read_measured(next.text);
    ASSERT_FALSE(next.record->rejection) << next.record->reason();
    check(next);
  }
}

}  // namespace mfd::test
