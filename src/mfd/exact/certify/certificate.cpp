#include "mfd/exact/certify/certificate.hpp"

#include "mfd/core/base/decimal.hpp"
#include "mfd/exact/bound/anchors.hpp"
#include "mfd/exact/certify/levels.hpp"
#include "mfd/exact/certify/refutation.hpp"

namespace mfd {
namespace {

/// Many words go on in further lines, so that none comes near the stream's longest line.
template <typename Word>
void append_certificate_lines(std::string& text, std::string_view kind,
                              const std::vector<Word>& words) {
  constexpr std::size_t words_in_a_line = 10'000;
  text.append("@certificate ") += kind;
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (at > 0 && at % words_in_a_line == 0) text.append("\n@certificate ") += kind;
    if constexpr (std::is_integral_v<Word>) {
      append_decimal(text += ' ', words[at]);
    } else {
      (text += ' ') += words[at];
    }
  }
  text += '\n';
}

check::List levels_of_given_nodes(const Instance& instance, const Levels& levels) {
  check::List given(instance.input.node_count());
  for (EdgeId id = 0; const Edge& edge : instance.problem.graph.edges()) {
    given[instance.input.edges[id].tail] = levels.of_node[edge.tail];
    given[instance.input.edges[id++].head] = levels.of_node[edge.head];
  }
  return given;
}

check::Graph as_the_checker_reads(const InputGraph& input) {
  check::Graph graph;
  graph.unit = 1;
  for (const Edge& edge : input.edges)
    graph.add({edge.tail, edge.head, edge.low, edge.is_unlimited() ? check::unlimited : edge.high});
  for (const NodeList& nodes : input.subpaths)
    graph.subpaths.emplace_back(nodes.begin(), nodes.end());
  return graph;
}

check::Words choose_anchors(const check::Part& part, Budget& budget) {
  std::vector<Edge> edges;
  for (const check::Edge& edge : part.edges)
    edges.push_back({static_cast<NodeId>(edge.tail), static_cast<NodeId>(edge.head),
                     static_cast<Flow>(edge.low), max_flow});
  Problem problem{FlowGraph(part.top() + 1, std::move(edges)), {}};
  for (const check::List& rows : part.subpaths) {
    Subpath& subpath = problem.subpaths.emplace_back();
    for (const check::Index row : rows) {
      const auto ways =
          row < part.edges.size() ? std::vector{row} : part.entering[row - part.edges.size()];
      subpath.emplace_back(ways.begin(), ways.end());
    }
  }
  const Anchors anchors = choose_anchors(problem, budget);
  check::Words words;
  for (const EdgeId id : anchors.edges) words.push_back('e' + std::to_string(id));
  for (const std::uint32_t index : anchors.subpaths) words.push_back('s' + std::to_string(index));
  return words;
}

check::Claim prove_part(const check::Part& part, std::size_t paths, Budget& budget) {
  check::Claim claim{paths, choose_anchors(part, budget), {}};
  if (budget.expired()) throw Abandoned(no_time_to_certify);
  const std::vector<check::List> anchors = check::read_anchors(claim, part);
  if (anchors.size() < paths)
    claim.tree = refute(part, check::State(part, anchors, paths - 1), budget);
  return claim;
}

}  // namespace

std::string certificate_of(const Instance& instance, const Decomposition& paths,
                           Budget& budget) try {
  const InputGraph& input = instance.input;
  if (!input.extras.empty() || !input.reads.empty() || !input.weights.empty())
    throw Abandoned(
        "certificates do not cover weights on nodes, further starts and ends, reads, or given "
        "weights");
  const Levels levels = choose_levels(instance.problem, paths, budget);
  if (budget.expired()) throw Abandoned(no_time_to_certify);
  const check::List listed = levels_of_given_nodes(instance, levels);
  std::string text;
  append_certificate_lines(text, "levels", listed);
  if (levels.parts.empty()) return text;
  check::List sizes;
  for (const Levels::OpenPart& part : levels.parts) sizes.push_back(part.level_count);
  const check::MergedGraph merged(as_the_checker_reads(instance.input), listed, sizes);
  for (std::size_t part = 0; part < sizes.size(); ++part) {
    const check::Claim claim = prove_part(merged.parts[part], levels.parts[part].paths, budget);
    append_certificate_lines(text, "part", std::vector{sizes[part], claim.paths});
    append_certificate_lines(text, "anchors", claim.anchors);
    if (!claim.tree.empty()) append_certificate_lines(text, "tree", claim.tree);
  }
  return text;
} catch (const check::CannotJudge& limit) {
  throw Abandoned(limit.what());
} catch (const check::Wrong&) {
  throw Abandoned(beyond_certificates);
}

}  // namespace mfd
