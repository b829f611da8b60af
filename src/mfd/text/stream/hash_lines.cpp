#include "mfd/text/stream/hash_lines.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/text/io/number.hpp"
#include "mfd/text/table/columns.hpp"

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

/// How the second run meets the first.
struct Seam {
  Seam(const EdgeRun& first, const EdgeRun& second) {
    for (const auto& edge : second.edges) repeats_edges |= first.edges.contains(edge);
    for (const auto& [name, late] : second.nodes) {
      const auto found = first.nodes.find(name);
      if (found == first.nodes.end()) continue;
      shares_nodes = true;
      const EdgeRun::Node& early = found->second;
      if (!(early.has_in_edge || late.has_in_edge) || !(early.has_out_edge || late.has_out_edge))
        continue;
      is_balanced &= early.surplus + late.surplus == 0;
      passes_flow |= early.surplus != 0;
    }
  }

  bool shares_nodes = false;
  bool repeats_edges = false;
  /// Flow passes from one run to the other, and no shared node is left out of balance.
  bool passes_flow = false;
  bool is_balanced = true;
};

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

HashLineReading read_hash_line(std::string_view before, std::string_view after,
                               bool prefers_comment) {
  const EdgeRun first(before);
  const EdgeRun second(after);
  const Seam seam(first, second);
  const bool is_like_header = resembles_header(second.header, first.header);
  const auto as_header = [&](const char* though) {
    return HashLineReading{true, quoted_excerpt(second.header) +
                                     " is read as the header of a new graph, though " + though +
                                     "; if it is a comment, remove it"};
  };
  const auto as_comment = [&](const char* why) {
    return HashLineReading{false, quoted_excerpt(second.header) + " is read as a comment, " + why +
                                      "; if it starts a new graph, put a count line after it"};
  };
  if (!prefers_comment) {
    const bool may_continue =
        !seam.repeats_edges &&
        (first.header.empty() ? seam.shares_nodes : seam.passes_flow && seam.is_balanced);
    if (!may_continue) return {true};
    if (seam.passes_flow && !is_like_header &&
        second.header.find("name =") == std::string_view::npos)
      return as_comment("as the edges after it continue those before");
    return as_header("its edges touch those before");
  }
  const bool is_whole = !first.edges.empty() &&
                        (first.count == first.nodes.size() || first.count == first.edges.size());
  const bool may_continue = seam.shares_nodes && !seam.repeats_edges;
  if (second.edges.empty() || (may_continue && !(is_like_header && is_whole && !seam.passes_flow)))
    return {false};
  if (is_like_header || (is_whole && !seam.shares_nodes)) return as_header("it has no count line");
  if (seam.repeats_edges && first.count == 0)
    return as_comment("though edges after it repeat those before");
  return is_whole ? as_comment("though the graph before it is whole") : HashLineReading{false};
}

}  // namespace mfd
