#include "mfd/text/table/sections.hpp"

namespace mfd {

std::optional<Section> look_up_section(std::string_view content) {
  if (content.front() == '#') {
    if (starts_with_word(content, "#NODES")) return Section::nodes;
    if (starts_with_word(content, "#EDGES")) return Section::edges;
    return {};
  }
  if (content.size() > 10) return {};
  if (content.ends_with(':')) content.remove_suffix(1);
  if (content.starts_with('"') && content.ends_with('"'))
    content = content.substr(1, content.size() - 2);
  const auto* const found =
      std::find(section_titles.begin(), section_titles.end(), lower_case(content));
  if (found == section_titles.end()) return {};
  return static_cast<Section>(found - section_titles.begin());
}

bool has_node_section(std::string_view text) {
  while (!text.empty()) {
    if (section_title(line_content(take_line(text))) == Section::nodes) return true;
  }
  return false;
}

}  // namespace mfd
