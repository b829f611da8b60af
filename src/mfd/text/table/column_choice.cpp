#include "mfd/text/table/column_choice.hpp"

#include <algorithm>

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {
namespace {

constexpr const char* no_weights =
    "the edges have no weights; name their column with mfd-import --columns, or give "
    "--node-weights";

bool is_title(const std::string& column) { return !column.empty() && !parse_count(column); }

/// The two nodes, and then no weight, one, or its two ends.
Columns in_order(const std::vector<std::size_t>& places) {
  const bool has_weight = places.size() > 2;
  return {places[0], places[1], places[has_weight ? 2 : 0], has_weight ? places.back() : places[0]};
}

/// The columns that are neither the group nor an index.
struct OpenColumns {
  OpenColumns(const Fields& all, std::size_t group) {
    for (std::size_t at = 0; at < all.size(); ++at) {
      if (at != group) places.push_back(at);
    }
    if (places.size() > 3 && places.front() == 0 && all.front().empty())
      places.erase(places.begin());
    for (const std::size_t at : places) titles.push_back(all[at]);
  }

  Columns among_all(const Columns& own) const {
    return {places[own.tail], places[own.head], places[own.low], places[own.high]};
  }

  std::vector<std::size_t> places;
  Fields titles;
};

/// For titles that do not name a weight in a well-known way.
Columns guess(const OpenColumns& open, const Fields& row, bool needs_weights) {
  const std::size_t count = open.titles.size();

  if (std::optional<Columns> ends = columns_of_ends(open.titles)) {
    std::vector<std::size_t> places{ends->tail, ends->head};
    for (std::size_t at = 0; at < count; ++at) {
      const std::size_t cell = open.places[at];
      const bool is_index =
          open.titles[at].empty() || (cell == 0 && is_index_title(open.titles[at]));
      const bool is_label =
          is_label_title(open.titles[at]) || title_key(open.titles[at]) == "strand";
      const bool holds_weights =
          (count == 3 && needs_weights) || (!is_index && cell < row.size() && is_weight(row[cell]));
      if (!ends->reads(at) && !is_label && holds_weights) places.push_back(at);
    }
    if (places.size() <= 3) return in_order(places);
  }
  if (count == 3) return guess_columns(open.titles);
  if (count == 2) return in_order({0, 1});
  if (count == 4 && counts_from_zero(open.titles)) return in_order({0, 1, 2, 3});
  std::string listed;
  for (const std::string_view title : open.titles)
    listed.append(listed.empty() ? "" : ",") += title;
  throw InvalidGraph(
      "cannot tell the columns from the titles " + quoted_excerpt(listed) +
      "; name them source, target and flow, or low and high, or use mfd-import --columns");
}

}  // namespace

bool ColumnChoice::names_titles() const {
  return is_title(group) || std::ranges::any_of(columns, is_title);
}

std::string ColumnChoice::missing_from(const Fields& cells) const {
  for (const std::string& column : columns) {
    if (!find_column(cells, column)) return column;
  }
  return group.empty() || find_column(cells, group) ? "" : group;
}

std::optional<Columns> ColumnChoice::recognise(const Fields& cells) const {
  if (cells.size() < 2 || !missing_from(cells).empty()) return {};
  const OpenColumns open(cells, find_column(cells, group).value_or(npos));
  std::optional<Columns> found = columns_from_titles(open.titles);
  if (found) found = open.among_all(*found);
  const bool has_no_weight = std::ranges::none_of(cells, is_weight);
  if (!found && (is_made() || !needs_weights) && has_no_weight) found = columns_of_ends(cells);
  if (!found && names_titles()) found = in_order({0, 1});
  if (!found) return {};
  if (!found->has_weight() && needs_weights) found->low = found->high = cells.size() - 1;
  found->count = cells.size();
  return found;
}

Columns ColumnChoice::resolve(const Fields& titles, const Fields& row) const {
  if (const std::string missing = missing_from(titles); !missing.empty())
    throw InvalidGraph("the table has no column " + quoted_excerpt(missing));
  const std::size_t group_at = find_column(titles, group).value_or(npos);
  const OpenColumns open(titles.empty() ? Fields(row.size(), "?") : titles, group_at);
  Columns found;
  if (!columns.empty()) {
    std::vector<std::size_t> places;
    places.reserve(columns.size());
    for (const std::string& column : columns)
      places.push_back(find_column(titles, column).value_or(0));
    found = in_order(places);
    std::ranges::sort(places);
    if (std::ranges::adjacent_find(places) != places.end() ||
        std::ranges::binary_search(places, group_at))
      throw InvalidGraph("one column is chosen twice; correct --columns");
  } else if (titles.empty()) {
    if (open.places.size() < 2 || open.places.size() > 4)
      throw InvalidGraph(
          "cannot tell which columns hold the edges; name them with --columns FROM,TO,WEIGHT");
    found = in_order(open.places);
  } else {
    const std::optional<Columns> known = columns_from_titles(open.titles);
    found = open.among_all(known ? *known : guess(open, row, needs_weights));
  }
  found.group = group_at;
  found.count = !titles.empty() ? titles.size() : columns.empty() ? row.size() : npos;
  if (!found.has_weight() && needs_weights) throw InvalidGraph(no_weights);
  if (found.last_read() >= found.count)
    throw InvalidGraph("the table has no column " + std::to_string(found.last_read() + 1));
  return found;
}

}  // namespace mfd
