#include "mfd/exact/heuristic/circulations.hpp"

#include <cassert>
#include <numeric>

namespace mfd {
namespace {

struct Piece {
  std::vector<EdgeId> edges;
  /// The greatest that divides all its flows.
  Flow factor = 0;
  /// The walks that touch it.
  std::vector<std::size_t> walks;
};

/// A circulation's pieces are strongly connected, so out-edges lead everywhere in them.
std::vector<Piece> find_pieces(const FlowGraph& graph, const std::vector<Flow>& rest,
                               const CountedWalks& walks) {
  std::vector<Piece> pieces;
  std::vector<std::uint32_t> piece_of(graph.node_count(), none);
  for (EdgeId first = 0; first < graph.edge_count(); ++first) {
    if (rest[first] == 0 || piece_of[graph.edge(first).tail] != none) continue;
    Piece& piece = pieces.emplace_back();
    const auto visit = [&](NodeId node) {
      if (std::exchange(piece_of[node], pieces.size() - 1) != none) return;
      std::ranges::copy_if(graph.out(node), std::back_inserter(piece.edges),
                           [&](EdgeId id) { return rest[id] > 0; });
    };
    visit(graph.edge(first).tail);
    for (std::size_t at = 0; at < piece.edges.size(); ++at) {
      piece.factor = std::gcd(piece.factor, rest[piece.edges[at]]);
      visit(graph.edge(piece.edges[at]).head);
    }
  }
  for (std::size_t index = 0; index < walks.size(); ++index) {
    for (const Use& use : walks[index].uses) {
      const std::uint32_t piece = piece_of[graph.edge(use.edge).head];
      if (piece != none && (pieces[piece].walks.empty() || pieces[piece].walks.back() != index))
        pieces[piece].walks.push_back(index);
    }
  }
  return pieces;
}

}  // namespace

std::vector<EdgeId> absorb_circulations(const FlowGraph& graph, std::vector<Flow> flows,
                                        CountedWalks& walks) {
  std::vector<Flow> rest = std::move(flows);
  for (const CountedWalk& walk : walks) {
    for (const Use& use : walk.uses) rest[use.edge] -= walk.weight * use.count;
  }
  assert(std::ranges::all_of(rest, [](Flow flow) { return flow >= 0; }));
  const std::vector<Piece> pieces = find_pieces(graph, rest, walks);

  // A walk is split once at most, into a light one that divides every piece, and the remainder.
  Flow factor = 0;
  std::vector<std::size_t> pieces_touched(walks.size());
  for (const Piece& piece : pieces) {
    factor = std::gcd(factor, piece.factor);
    for (const std::size_t walk : piece.walks) ++pieces_touched[walk];
  }
  std::vector<EdgeId> untouched;
  std::vector<std::vector<const Piece*>> taken(walks.size());
  std::vector<Flow> light(walks.size());
  for (std::size_t index = 0; index < walks.size(); ++index) light[index] = walks[index].weight;
  const auto heaviest_fit = [&](const Piece& piece) {
    const auto merit = [&](std::size_t walk) {
      return std::pair(piece.factor % light[walk] == 0 ? light[walk] : 0, pieces_touched[walk]);
    };
    return std::ranges::max(piece.walks, {}, merit);
  };
  for (const Piece& piece : pieces) {
    if (piece.walks.empty()) {
      untouched.push_back(piece.edges.front());
      continue;
    }
    const std::size_t walk = heaviest_fit(piece);
    if (piece.factor % light[walk] != 0)
      light[walk] = factor < light[walk] ? factor : std::gcd(factor, light[walk]);
    taken[walk].push_back(&piece);
  }
  for (std::size_t index = 0; index < taken.size(); ++index) {
    if (light[index] < walks[index].weight)
      walks.push_back({walks[index].weight - light[index], walks[index].uses});
    CountedWalk& walk = walks[index];
    walk.weight = light[index];
    for (const Piece* piece : taken[index]) {
      for (const EdgeId id : piece->edges) {
        assert(rest[id] % walk.weight == 0);
        walk.uses.push_back({id, rest[id] / walk.weight});
      }
    }
    if (!taken[index].empty()) walk.tidy();
  }
  return untouched;
}

}  // namespace mfd
