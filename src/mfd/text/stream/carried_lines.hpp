#pragma once

// The reduction and the safe paths are most of a stream. The seal says that they are unchanged, so
// they are found and copied as runs of lines, and only a stage that builds on them takes them
// apart.

#include <cstring>

#include "mfd/core/base/text.hpp"
#include "mfd/core/graph/name_table.hpp"
#include "mfd/core/model/record.hpp"

namespace mfd {

/// Where the record keeps lines that start like this text; null for any others. Lines that a stage
/// would not have written so are missed, and go the usual way.
inline CarriedLines Annotations::*home_of_line(std::string_view text) {
  if (text.size() < 14 || text[0] != '@') return nullptr;
  // With a constant length this is one comparison, even where starts_with() is not inlined.
  const auto is = [&]<std::size_t Size>(const char(&word)[Size]) {  // NOLINT(*-avoid-c-arrays)
    return std::memcmp(text.data(), word, Size - 1) == 0;
  };
  if (is("@edge ") || is("@tree ") || is("@ytov ")) return &Annotations::reduction;
  if (is("@safe ")) return &Annotations::safe_paths;
  return is("@independent ") ? &Annotations::independent_paths : nullptr;
}

/// Takes the whole, short lines of one home off the text, and returns their number.
inline std::size_t take_carried_lines(std::string_view& text) {
  constexpr std::size_t longest = 1 << 16;
  const auto home = home_of_line(text);
  for (std::size_t lines = 0;; ++lines) {
    const std::size_t end = home != nullptr && home_of_line(text) == home ? text.find('\n') : npos;
    if (end > longest || is_blank(text[end - 1]) ||
        (end + 2 < text.size() && text[end + 1] == '@' && text[end + 2] == '+'))
      return lines;
    text.remove_prefix(end + 1);
  }
}

/// A line for each route, with the keyword and its nodes. The bare keyword if there are none.
CarriedLines lines_of_routes(std::string_view keyword, const std::vector<Route>& routes,
                             Record& record);

/// The nodes of such lines. Throws Unsupported if they name others than the graph has.
std::vector<NodeList> nodes_in(const CarriedLines& lines, const InputGraph& graph);

struct GivenRoutes {
  /// With the weights of all their nodes. Of parallel edges, they take the heaviest.
  std::vector<Route> routes;
  /// Whether neither rule was needed, so that they are surely the routes that were written.
  bool are_plain = true;
};

/// The routes of such lines. Throws InvalidGraph if one is none.
GivenRoutes routes_in(const CarriedLines& lines, const InputGraph& graph, const NameTable& names);

/// The edges that a reduction's `@tree` line names. Throws InvalidGraph if one is not there.
Flags contracted_edges_in(const CarriedLines& reduction, std::size_t edge_count);

}  // namespace mfd
