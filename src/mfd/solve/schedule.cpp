#include "mfd/solve/schedule.hpp"

#include <algorithm>
#include <list>

#include "mfd/solve/ilp_engine.hpp"
#include "mfd/solve/search_engine.hpp"

namespace mfd {
namespace {

constexpr Ticks first_slice = 50'000;
constexpr Ticks longest_slice = 64'000'000;

/// CBC seldom closes what the search cannot. It gets one short turn, late, and on small models
/// only.
constexpr Ticks ticks_before_cbc = 4'000'000'000;
constexpr std::size_t most_cbc_variables = 1500;
constexpr int most_cbc_nodes = 200;

struct OpenPart {
  OpenPart(Pieces& pieces, std::size_t part)
      : index(part), engine(pieces.problem(part), pieces.bounds(part)) {}

  std::size_t index;
  SearchEngine engine;
  Ticks ticks_given = 0;
  bool had_cbc = false;
};

}  // namespace

std::string close_gaps(Pieces& pieces, const SolveOptions& options, Budget& budget) {
  std::list<OpenPart> open;
  for (std::size_t part = 0; part < pieces.size(); ++part) {
    if (!pieces.bounds(part).closed()) open.emplace_back(pieces, part);
  }
  std::string trouble;
  for (Ticks slice = first_slice; !open.empty() && !budget.expired();
       slice = std::min(2 * slice, longest_slice)) {
    open.remove_if([&](OpenPart& part) {
      if (budget.expired()) return false;
      const Problem& problem = pieces.problem(part.index);
      Bounds& bounds = pieces.bounds(part.index);
      if (!part.engine.advance(slice, budget)) {
        trouble = "the graph is too large for the search";
        return true;
      }
      part.ticks_given += slice;
      if (options.engine == Engine::automatic && !bounds.closed() && !part.had_cbc &&
          part.ticks_given >= ticks_before_cbc &&
          bounds.lower * problem.graph.edge_count() <= most_cbc_variables) {
        part.had_cbc = true;
        count_up_with_cbc(problem, options, "part" + std::to_string(part.index) + "-",
                          most_cbc_nodes, bounds, budget);
      }
      return bounds.closed();
    });
  }
  return trouble;
}

void narrow_gaps(Pieces& pieces, Budget& budget) {
  for (std::size_t part = 0; part < pieces.size(); ++part) {
    if (!pieces.bounds(part).closed())
      SearchEngine(pieces.problem(part), pieces.bounds(part)).advance(first_slice, budget);
  }
}

}  // namespace mfd
