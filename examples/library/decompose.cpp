// Decomposes a graph in memory. Arguments, if any, are the weights that paths may have.

#include <iostream>
#include <mfd/mfd.hpp>
#include <string>

int main(int argc, char** argv) {
  mfd::api::Graph graph;
  graph.edges = {{0, 1, 7}, {0, 2, 5}, {1, 3, 7}, {2, 3, 5},
                 {3, 4, 4}, {3, 5, 8}, {4, 6, 4}, {5, 6, 8}};
  for (int at = 1; at < argc; ++at) graph.weights.push_back(std::stoll(argv[at]));

  const mfd::api::Result result = mfd::api::decompose(graph);
  if (result.status != mfd::api::Status::optimal) {
    std::cerr << "not proven optimal: " << result.reason << '\n';
    return 1;
  }
  for (const mfd::api::Path& path : result.paths) {
    std::cout << path.weight;
    for (const mfd::api::Node node : path.nodes) std::cout << ' ' << node;
    std::cout << '\n';
  }
}
