#include "support/random_graphs.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "mfd/fit/fit.hpp"
#include "mfd/text/io/fields.hpp"
#include "mfd/text/stream/record_parser.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd::test {
namespace {

int below(int limit, std::mt19937& random) {
  return static_cast<int>(random() % static_cast<unsigned>(limit));
}

void overlay_path(oracle::Graph& graph, const Shape& shape, std::mt19937& random) {
  const int weight = shape.odd && below(12, random) == 0 ? 0 : 1 + below(shape.heaviest, random);
  // Node -1 is a second source, and the node after the last a second sink.
  for (int node = shape.odd && below(5, random) == 0 ? -1 : 0; node < shape.nodes - 1;) {
    int next =
        std::min(std::max(node, 0) + 1 + below(2, random) * below(3, random), shape.nodes - 1);
    if (next == shape.nodes - 1 && shape.odd && below(5, random) == 0) ++next;
    const bool parallel = shape.odd && below(5, random) == 0;
    std::shuffle(graph.edges.begin(), graph.edges.end(), random);
    auto edge = std::find_if(
        graph.edges.begin(), graph.edges.end(),
        [&](const oracle::Edge& known) { return known.tail == node && known.head == next; });
    if (edge == graph.edges.end() || parallel)
      edge = graph.edges.insert(graph.edges.end(), {node, next, 0, 0});
    edge->high = edge->low += weight;
    node = next;
  }
}

void widen(oracle::Edge& edge, std::mt19937& random) {
  const int shift = below(8, random) == 0 ? below(5, random) - 2 : 0;
  edge.low = std::max<std::int64_t>(0, edge.low + shift - below(3, random));
  edge.high = std::max(edge.low, edge.high + shift + below(2, random));
}

std::vector<int> random_walk(const oracle::Graph& graph, std::mt19937& random) {
  const oracle::Edge& first = graph.edges[random() % graph.edges.size()];
  std::vector<int> nodes{first.tail, first.head};
  for (int steps = 1 + below(3, random); steps > 0; --steps) {
    std::vector<int> next;
    for (const oracle::Edge& edge : graph.edges) {
      if (edge.tail == nodes.back()) next.push_back(edge.head);
    }
    if (!next.empty()) nodes.push_back(next[random() % next.size()]);
  }
  return nodes;
}

}  // namespace

oracle::Graph random_graph(const Shape& shape, std::mt19937& random) {
  oracle::Graph graph;
  graph.intervals = shape.intervals;
  for (int path = below(2, random); path < shape.paths; ++path) overlay_path(graph, shape, random);
  for (oracle::Edge& edge : graph.edges) {
    if (shape.intervals) widen(edge, random);
    if (shape.loose && below(4, random) > 0) edge.low = 0;
    if (shape.loose && below(4, random) == 0) edge.high += 3;
  }
  for (int count = shape.subpaths - below(3, random); count > 0; --count)
    graph.subpaths.push_back(random_walk(graph, random));
  return graph;
}

oracle::Graph oracle_form(const FlowGraph& graph) {
  oracle::Graph plain;
  for (const Edge& edge : graph.edges())
    plain.edges.push_back(
        {static_cast<int>(edge.tail), static_cast<int>(edge.head), edge.low, edge.high});
  return plain;
}

std::vector<int> numbers_of(const InputGraph& graph, const NodeList& nodes) {
  std::vector<int> numbers;
  for (const NodeId node : nodes) numbers.push_back(std::stoi(std::string(graph.names[node])));
  return numbers;
}

oracle::Paths oracle_paths(const InputGraph& graph, const Decomposition& paths) {
  oracle::Paths read;
  for (const WeightedPath& path : paths)
    read.emplace(path.weight, numbers_of(graph, graph.nodes_of(path.route)));
  return read;
}

std::string text_of(const oracle::Graph& graph) {
  std::string text = "# random\n" + std::to_string(graph.edges.size()) + "\n";
  for (const oracle::Edge& edge : graph.edges) {
    text += std::to_string(edge.tail) + " " + std::to_string(edge.head) + " " +
            std::to_string(edge.low);
    text += graph.intervals ? " " + std::to_string(edge.high) + "\n" : "\n";
  }
  if (!graph.subpaths.empty()) text += "subpaths\n";
  for (const std::vector<int>& subpath : graph.subpaths) {
    for (const int node : subpath) text += std::to_string(node) + " ";
    text += "\n";
  }
  return text;
}

std::unique_ptr<Record> read_record(const std::string& text, bool allows_cycles) {
  auto record = std::make_unique<Record>();
  RecordParser(fit_models(), {{}, allows_cycles}).parse({record->own(text), 0, 1, {}}, *record);
  return record;
}

std::unique_ptr<Record> read_measured(const std::string& text) {
  auto record = std::make_unique<Record>();
  RecordParser(fit_models(), {0, true}).parse({record->own(text), 0, 1, {}}, *record);
  if (!record->rejection) restore_measured(*record);
  return record;
}

std::uint64_t test_scale() {
  const char* const scale = std::getenv("MFD_TEST_SCALE");
  return scale != nullptr ? parse_count(scale).value_or(1) : 1;
}

void for_random_graphs(const Shape& shape, int count, const std::function<void(Case&)>& check) {
  for (unsigned seed = 0; seed < count * test_scale() && !testing::Test::HasFailure(); ++seed) {
    std::mt19937 random(seed);
    Case next{random_graph(shape, random), nullptr};
    const std::string text = text_of(next.graph);
    SCOPED_TRACE(text);
    next.record = read_record(text);
    ASSERT_EQ(next.record->reason(), "");
    check(next);
  }
}

void for_all_variants(int count,
                      const std::function<void(Case&, std::optional<std::size_t>)>& check) {
  for (const Shape& shape :
       {exact_shape, interval_shape, loose_shape, subpath_shape, mixed_shape}) {
    for_random_graphs(shape, count, [&](Case& next) { check(next, oracle::minimum(next.graph)); });
  }
}

void for_feasible_variants(int count, const std::function<void(Case&, std::size_t)>& check) {
  for_all_variants(count, [&](Case& next, std::optional<std::size_t> minimum) {
    if (minimum) check(next, *minimum);
  });
}

}  // namespace mfd::test
