#pragma once

// The verdict on a record: its paths are a decomposition, and its certificate shows that no
// decomposition has fewer.

#include "check/rules.hpp"

namespace check {

/// Limits on our own work, past which we cannot judge. The work is that of a few seconds.
inline constexpr Index most_work = 2'000'000'000;
inline Index work_of_a_step(const Part& part, Index paths) {
  Index work = part.row_of(part.top()) * (paths + part.top());
  for (const List& subpath : part.subpaths) work += 4 * subpath.size();
  return std::max<Index>(work, 2000);
}
inline Index deepest_tree(const Part& part) { return 5'000'000 / (5000 + part.row_of(part.top())); }

/// What a certificate says of one part: it needs so many paths.
struct Claim {
  Index paths;
  Words anchors = {}, tree = {};
};

/// An anchor is an edge that must carry flow, or a subpath. No route may take two of them, so that
/// each has a path of its own.
inline std::vector<List> read_anchors(const Claim& claim, const Part& part) {
  if (std::max(claim.paths, claim.anchors.size()) > most_paths)
    throw CannotJudge("a part has over 64 paths");
  if (claim.tree.size() >= most_work / work_of_a_step(part, claim.paths))
    throw CannotJudge("a part, or its tree of cases, is too large");
  std::vector<List> anchors;
  for (const std::string& word : claim.anchors) {
    const bool is_edge = word.starts_with('e');
    if (!is_edge && !word.starts_with('s')) throw Wrong("an anchor is no edge and no subpath");
    const Index number =
        number_below(is_edge ? part.edges.size() : part.subpaths.size(), word.substr(1));
    if (is_edge && part.edges[number].low == 0) throw Wrong("an anchor need carry no flow");
    anchors.push_back(is_edge ? List{number} : part.subpaths[number]);
  }
  State state(part, anchors, anchors.size());
  state.follow_routes();
  for (Index path = 0; path < anchors.size(); ++path) {
    if (state.failed_at || state.may_take_all(anchors[path]) != only(path))
      throw Wrong("one path can take two anchors");
  }
  return anchors;
}

/// A tree refutes exactly k paths, one fewer than are claimed. That refutes fewer too, if the paths
/// must weigh k or more together: one could then be split in two, again and again, until there are
/// k. The tree is in preorder: a branch such as `3e7` is followed by its two cases, and `.` is a
/// leaf.
inline void check_tree(const Claim& claim, const std::vector<List>& anchors, const Part& part) {
  const Index k = claim.paths - 1;
  std::vector<State> open{State(part, anchors, k)};
  if (std::ranges::max(open[0].rows, {}, &State::Row::low).low < static_cast<Amount>(k))
    throw Wrong("a part claims more paths than it has units of flow");
  for (const std::string_view step : claim.tree) {
    const Index letter = step.find_first_of("ew");
    if (open.empty() || (step != "." && letter == std::string_view::npos))
      throw Wrong("a tree has a stray step");
    if (open.size() > deepest_tree(part)) throw CannotJudge("a tree of cases is too deep");
    open.back().propagate();
    if (step == ".") {
      if (!open.back().failed_at) throw Wrong("a leaf of a tree is no contradiction");
      open.pop_back();
    } else {
      const Index number = number_below(step[letter] == 'e' ? part.edges.size() : weight_limit,
                                        step.substr(letter + 1));
      open.push_back(
          open.back().branch(number_below(k, step.substr(0, letter)), step[letter], number));
    }
  }
  if (!open.empty()) throw Wrong("a tree leaves a case open");
}

/// The number of paths that these `@certificate` lines show every decomposition to have.
inline Index certified_bound(const std::vector<std::string_view>& lines, const Graph& graph) {
  List levels, sizes;
  std::vector<Claim> claims;
  for (Index bytes = 0; const std::string_view line : lines) {
    if ((bytes += line.size()) > 20 * graph.edges.size() + 20'000'000)
      throw CannotJudge("its certificate is too large");
    const Words words = split(line);
    const std::string kind = words.empty() ? "" : words[0];
    if (kind == "levels") {
      for (Index at = 1; at < words.size(); ++at)
        levels.push_back(number_below(SIZE_MAX, words[at]));
    } else if (kind == "part" && words.size() == 3) {
      sizes.push_back(number_below(graph.is_source.size(), words[1]));
      claims.push_back({number_below(SIZE_MAX, words[2])});
    } else if ((kind == "anchors" || kind == "tree") && !claims.empty()) {
      Words& list = kind == "tree" ? claims.back().tree : claims.back().anchors;
      list.insert(list.end(), words.begin() + 1, words.end());
    } else {
      throw CannotJudge("its certificate has a line of an unknown kind");
    }
  }
  const MergedGraph merged(graph, levels, sizes);
  Index bound = merged.direct_edges;
  for (Index part = 0; part < claims.size(); bound += claims[part++].paths) {
    const std::vector<List> anchors = read_anchors(claims[part], merged.parts[part]);
    if (anchors.size() < claims[part].paths) check_tree(claims[part], anchors, merged.parts[part]);
  }
  return bound;
}

/// Takes the lines after a record's header. Returns if it is certified, and else throws.
inline void judge(const Words& lines) {
  const auto count = [&](std::string_view start) {
    return std::ranges::count_if(lines,
                                 [&](std::string_view line) { return line.starts_with(start); });
  };
  if (count("@mfd ") != count("@end ") || count("@mfd ") > 1) throw Wrong("it is cut short");
  if (count("@invalid") + count("@unreadable") > 0)
    throw CannotJudge("an earlier stage marked it invalid");
  if (count("@fit") + count("@weights") > 0) throw CannotJudge("it is a fit, or has given weights");
  if (count("@mfd 1 ") + count("@mfd 2 ") == 0 || count("@status ") == 0)
    throw CannotJudge("it is no record of a stream of version 1 or 2");
  Record record(lines);
  const Words status = split(record.annotations["@status"][0]);
  const bool is_optimal = !status.empty() && status[0] == "optimal";
  if (!is_optimal && count("@path ") == 0) throw CannotJudge("it has no paths");
  const Index paths = record.check_paths();
  if (!is_optimal) throw CannotJudge("its paths are right, but not said to be the fewest");
  for (const std::string key : {"paths=", "lower_bound="}) {
    if (count("@status ") > 1 || std::ranges::count(status, key + std::to_string(paths)) == 0)
      throw Wrong("its status does not match its paths");
  }
  if (count("@certificate ") == 0)
    throw CannotJudge("its paths are right, but it has no certificate");
  if (const Index bound = certified_bound(record.annotations["@certificate"], record.graph);
      bound < paths)
    throw Wrong("its certificate shows a lower bound of only " + std::to_string(bound));
}

}  // namespace check
