#include "mfd/text/table/table_top.hpp"

#include "mfd/text/table/columns.hpp"
#include "mfd/text/table/sections.hpp"

namespace mfd {

TableTop::TableTop(const Origin& origin, std::string_view body, std::uint64_t line, bool has_edges,
                   std::forward_list<std::string>& storage)
    : comments{{origin.place.line, origin.header, 0}}, has_edges_(has_edges), storage_(storage) {
  const auto has_weight = [](const Row& row) {
    return std::ranges::any_of(
        row.cells, [](std::string_view cell) { return !cell.empty() && is_weight(cell); });
  };
  for (; !body.empty() && rows.size() < (has_count ? 3U : 12U); ++line) {
    const std::string_view text = take_line(body);
    const std::string_view content = line_content(text);
    std::optional<Section> section = has_edges ? section_title(content) : std::nullopt;
    if (is_evidence(section) && std::ranges::none_of(rows, has_weight)) section.reset();
    if (section.value_or(Section::edges) != Section::edges) break;
    if (section || content.empty() || content.starts_with('@') || is_frame_of_table(content))
      continue;
    if (content.starts_with('#'))
      comments.push_back({line, content, 0});
    else if (rows.empty() && parse_count(content) && has_edges)
      has_count = true;
    else
      split(rows.emplace_back(Row{line, content, text.find_first_not_of('\t')}));
  }
}

void TableTop::split(Row& row) const {
  split_as_is(row, row.content);
  if (row.cells.size() < (has_edges_ ? 3U : 2U) && with_plain_blanks(row.content) != row.content)
    split_as_is(row, storage_.emplace_front(with_plain_blanks(row.content)));
  for (std::string_view& cell : row.cells) cell = trim_wide(cell);
}

void TableTop::split_as_is(Row& row, std::string_view content) const {
  if (has_edges_) {
    row.separator = split_edge_line(content, row.cells, storage_);
    // A list within one of many cells can pass for an edge.
    if (row.separator == ' ' || std::ranges::count(content, '\t') < 3 ||
        content.find(std::string{row.separator, '\t'}) != npos)
      return;
  }
  for (const char separator : {'\t', ';', ',', ' '}) {
    split_fields(content, row.separator = separator, row.cells, storage_);
    if (row.cells.size() > 1) return;
  }
}

Fields TableTop::cells_at(const Row& row, char separator) const {
  const Fields cells = fields_of(row.content, separator, storage_);
  const bool loses_some = cells.size() < row.cells.size() && (cells.size() < 3 || separator == ' ');
  return loses_some ? row.cells : cells;
}

bool TableTop::is_dimacs() const {
  const auto is_arc = [](const Row& row) {
    return row.cells.size() >= 4 && is_among(row.cells[0], "|a|f|") && parse_count(row.cells[1]);
  };
  const auto has_its_letter = [](const Row& row) { return is_among(row.cell(0), "|c|p|s|n|a|f|"); };
  return std::ranges::all_of(rows, has_its_letter) && std::ranges::any_of(rows, is_arc) &&
         (rows.front().cells.size() < 3 || !is_numeric(rows.front().cell(2)));
}

bool is_frame_of_table(std::string_view content) {
  return content.starts_with("```")
             ? content.find_first_of(" \t,;") == npos
             : content.size() <= 5 && lower_case(content.substr(0, 4)) == "sep=";
}

}  // namespace mfd
