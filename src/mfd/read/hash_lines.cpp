#include "mfd/read/hash_lines.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "mfd/graph/input_graph.hpp"
#include "mfd/io/number.hpp"
#include "mfd/read/columns.hpp"

namespace mfd {
namespace {

/// The edges of some lines, as far as that can be told without their titles.
struct EdgeRun {
  struct Node {
    bool has_in_edge = false;
    bool has_out_edge = false;
    FlowSum surplus = 0;
  };

  explicit EdgeRun(std::string_view text) {
    for (Fields fields; !text.empty();) {
      const std::string_view content = line_content(take_line(text));
      if (content.starts_with('#') && header.empty() && edges.empty()) header = content;
      if (content.empty() || content.starts_with('#') || content.starts_with('@')) continue;
      split_edge_line(content, fields, storage);
      if (fields.size() == 1 && edges.empty()) count = parse_count(content).value_or(0);
      const auto flow = fields.size() < 3 ? std::nullopt : Number::parse(fields[2]);
      if (!flow) continue;
      edges.emplace(fields[0], fields[1]);
      nodes[fields[0]].has_out_edge = nodes[fields[1]].has_in_edge = true;
      nodes[fields[0]].surplus -= flow->rounded(max_decimals).units;
      nodes[fields[1]].surplus += flow->rounded(max_decimals).units;
    }
  }

  std::string_view header;
  std::size_t count = 0;
  std::multiset<std::pair<std::string_view, std::string_view>> edges;
  std::unordered_map<std::string_view, Node> nodes;
  std::forward_list<std::string> storage;
};

/// Whether the runs fit together as one flow, and not as two: flow passes from one to the other,
/// and no node that they share is left out of balance.
bool are_halves(const EdgeRun& first, const EdgeRun& second) {
  bool linked = false;
  for (const auto& [name, late] : second.nodes) {
    const auto found = first.nodes.find(name);
    if (found == first.nodes.end()) continue;
    const EdgeRun::Node& early = found->second;
    if (!(early.has_in_edge || late.has_in_edge) || !(early.has_out_edge || late.has_out_edge))
      continue;
    if (early.surplus + late.surplus != 0) return false;
    linked |= early.surplus != 0;
  }
  return linked;
}

std::string without_digits(std::string_view text) {
  std::string rest(trim(text.substr(1)));
  std::erase_if(rest, is_digit);
  return rest;
}

}  // namespace

bool resembles_header(std::string_view line, std::string_view header) {
  if (!header.starts_with('#') || starts_with_word(line, "#S")) return false;
  const std::string ours = without_digits(line);
  const std::string theirs = without_digits(header);
  const std::size_t key_end = ours.find('=');
  return key_end == std::string::npos ? !ours.empty() && ours == theirs
                                      : theirs.starts_with(ours.substr(0, key_end + 1));
}

HashLineReading read_hash_line(std::string_view before, std::string_view after, bool has_count) {
  constexpr std::size_t most_bytes = 16 << 20;
  if (before.size() + after.size() > most_bytes) return {!has_count};
  const EdgeRun first(before);
  const EdgeRun second(after);
  const bool shares_nodes =
      std::any_of(second.nodes.begin(), second.nodes.end(),
                  [&](const auto& node) { return first.nodes.contains(node.first); });
  const bool repeats_edges =
      std::any_of(second.edges.begin(), second.edges.end(),
                  [&](const auto& edge) { return first.edges.contains(edge); });
  const std::string line = quoted_excerpt(second.header);
  if (!has_count) {
    const bool is_named = second.header.find("name =") != std::string_view::npos;
    if (is_named || repeats_edges ||
        !(first.header.empty() ? shares_nodes : are_halves(first, second)))
      return {true};
    return {false, line +
                       " is read as a comment, as the edges after it continue those before; if it "
                       "starts a new graph, put a count line after it"};
  }
  if (second.edges.empty() || (shares_nodes && !repeats_edges)) return {false};
  const bool is_whole = first.count == first.nodes.size() || first.count == first.edges.size();
  if (resembles_header(second.header, first.header) || (is_whole && !shares_nodes))
    return {true, line +
                      " is read as the header of a new graph, though it has no count line; if it "
                      "is a comment, remove it"};
  if (!is_whole) return {false};
  return {false, line +
                     " is read as a comment, though the graph before it is whole; if it starts a "
                     "new graph, put a count line after it"};
}

}  // namespace mfd
