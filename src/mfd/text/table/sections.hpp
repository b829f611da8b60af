#pragma once

#include <array>

#include "mfd/text/io/fields.hpp"

namespace mfd {

/// The parts of a graph's text. It starts among the edges.
enum class Section : std::uint8_t { edges, nodes, starts, ends, subpaths, reads, known, samples };

inline constexpr std::array<std::string_view, 8> section_titles{
    "edges", "nodes", "starts", "ends", "subpaths", "reads", "known", "samples"};

/// Whether the section's lines hold nothing but names.
constexpr bool lists_nodes(Section section) {
  return section == Section::starts || section == Section::ends;
}

/// The titles of these sections came with later versions of the format. They keep the meaning that
/// they had before: a caption before the first edge or node, and a node among starts and ends.
constexpr bool is_evidence(std::optional<Section> section) { return section >= Section::reads; }

std::optional<Section> look_up_section(std::string_view content);

/// Among reads, dots that are no node's name stand for a gap.
inline bool is_gap_mark(std::string_view word) {
  return word.size() > 1 && word.find_first_not_of('.') == npos;
}

/// The section that this line opens: a word such as `nodes`, or .ngraph's `#NODES` and `#EDGES`.
inline std::optional<Section> section_title(std::string_view content) {
  if (content.size() < 4 || is_digit(content[0]) || content[1] == ' ') return {};
  return look_up_section(content);
}

/// Whether some line of the text opens the nodes.
bool has_node_section(std::string_view text);

}  // namespace mfd
