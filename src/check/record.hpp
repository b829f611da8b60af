#pragma once

// Reads a record as the stages write it, and checks that its paths are a decomposition of its
// graph. No digest or seal is trusted.

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace check {

/// The record claims something that it does not show.
struct Wrong : std::runtime_error {
  using std::runtime_error::runtime_error;
};
/// The record may be right or wrong.
struct CannotJudge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using Index = std::size_t;
using List = std::vector<Index>;
using Words = std::vector<std::string>;
__extension__ using Wide = __int128;

/// Amounts are read in millionths. `unlimited` is only ever compared, and no sum comes near it.
inline constexpr Wide million = 1'000'000;
inline constexpr Wide unlimited = Wide{1} << 126U;

/// An exact flow has low == high.
struct Edge {
  Index tail, head;
  Wide low, high;
};

struct Graph {
  void add(const Edge& edge) {
    between[{edge.tail, edge.head}].push_back(edges.size());
    edges.push_back(edge);
    is_source.resize(std::max({is_source.size(), edge.tail + 1, edge.head + 1}), true);
    is_sink.resize(is_source.size(), true);
    is_source[edge.head] = is_sink[edge.tail] = false;
  }

  std::vector<Edge> edges;
  std::map<std::pair<Index, Index>, List> between;
  std::vector<bool> is_source, is_sink;
  /// Lists of nodes. Some path has to take each step of such a list.
  std::vector<List> subpaths;
  /// The last decimal place that any flow uses. Weights are multiples of it.
  Wide unit = million;
};

/// Splits at blanks. A word in double quotes may hold blanks, and doubled quotes.
inline Words split(std::string_view line) {
  Words words;
  bool in_word = false, in_quotes = false;
  for (Index at = 0; at < line.size(); ++at) {
    if (!in_quotes && (line[at] == ' ' || line[at] == '\t')) {
      in_word = false;
    } else if (!std::exchange(in_word, true)) {
      in_quotes = line[at] == '"';
      words.emplace_back(in_quotes ? 0 : 1, line[at]);
    } else if (in_quotes && line[at] == '"' && (++at == line.size() || line[at] != '"')) {
      in_word = in_quotes = false;
    } else {
      words.back() += line[at];
    }
  }
  return words;
}

template <typename Fault = Wrong>
Index number_below(Index end, std::string_view word) {
  Index number = end;
  if (std::from_chars(word.begin(), word.end(), number).ptr == word.end() && number < end)
    return number;
  throw Fault("a number is misspelt or out of range");
}

inline Wide amount(std::string_view word) {
  const Index point = std::min(word.find('.'), word.size());
  Wide sum = million * number_below<CannotJudge>(SIZE_MAX, word.substr(0, point));
  for (Index at = point + 1, place = million / 10; at < word.size(); ++at, place /= 10)
    sum += place * number_below<CannotJudge>(place > 0 ? 10 : 1, word.substr(at, 1));
  return sum;
}

class Record {
 public:
  /// The lines after the header, which must outlive it.
  explicit Record(const Words& lines) {
    for (const std::string_view line : lines) {
      const std::string_view keyword = line.substr(0, line.find_first_of(" \t"));
      line.starts_with('@') ? annotations[keyword].push_back(line.substr(keyword.size()))
                            : read_graph_line(line);
      if (keyword == "@path") choices_.emplace_back();
      if (keyword == "@via" && !choices_.empty()) choices_.back() = split(line);
    }
  }

  /// Returns their number.
  Index check_paths() {
    std::vector<Wide> carried(graph.edges.size());
    std::vector<List> unmet = graph.subpaths;
    for (Index path = 0; path < choices_.size(); ++path) {
      const Words words = split(annotations["@path"][path]);
      const List nodes = nodes_of(words, 1);
      if (nodes.size() < 2 || !graph.is_source[nodes.front()] || !graph.is_sink[nodes.back()])
        throw Wrong("a path does not lead from a source to a sink");
      const Wide weight = amount(words[0]);
      if (weight == 0 || weight % graph.unit != 0)
        throw Wrong("a weight is no positive number of the graph's units");
      std::vector<std::pair<Index, Index>> steps;
      for (Index at = 1, chosen = 0; at < nodes.size(); ++at) {
        const List& edges = graph.between[steps.emplace_back(nodes[at - 1], nodes[at])];
        if (edges.size() > 1 && ++chosen >= choices_[path].size())
          throw CannotJudge("a path does not say which of parallel edges it takes");
        const Index choice = edges.size() > 1
                                 ? number_below(edges.size() + 1, choices_[path][chosen])
                                 : edges.size();
        if (choice == 0) throw Wrong("a path takes an edge that is not there");
        carried[edges[choice - 1]] += weight;
      }
      if (!unmet.empty()) std::ranges::sort(steps);
      const auto is_missed = [&](Index tail, Index head) {
        return !std::ranges::binary_search(steps, std::pair(tail, head));
      };
      std::erase_if(unmet, [&](const List& list) {
        return std::ranges::adjacent_find(list, is_missed) == list.end();
      });
    }
    for (Index id = 0; id < carried.size(); ++id) {
      if (carried[id] < graph.edges[id].low || carried[id] > graph.edges[id].high)
        throw Wrong("the paths do not add up to the flow of edge " + std::to_string(id));
    }
    if (!unmet.empty()) throw Wrong("a subpath is in no path");
    return choices_.size();
  }

  Graph graph;
  /// For each first word of an `@` line, the rest of those lines.
  std::map<std::string_view, std::vector<std::string_view>> annotations;

 private:
  /// The stages also take lines in other forms, and would read those otherwise than we do.
  static bool is_plain(std::string_view line) {
    const bool has_tabs =
        line.find('"') == std::string_view::npos && line.find('\t') != std::string_view::npos;
    for (bool in_quotes = false; const char c : line) {
      if (!(in_quotes ^= c == '"') && (c == ',' || c == ';' || c == (has_tabs ? ' ' : '\t')))
        return false;
    }
    return line.find_first_of("# \t") != 0;
  }

  void read_graph_line(std::string_view line) {
    Words words = is_plain(line) ? split(line) : Words{};
    const auto node = [&](const std::string& name) {
      return numbers_.try_emplace(name, numbers_.size()).first->second;
    };
    const auto flow = [&](const std::string& word, Wide if_open) {
      const Wide sum = word == "*" || word == "inf" ? if_open : amount(word);
      while (sum != unlimited && sum % graph.unit != 0) graph.unit /= 10;
      return sum;
    };
    if (in_subpaths_ && words.size() >= 2) {
      if (words.size() > 2 && words.back() == "1.0" && !numbers_.contains("1.0")) words.pop_back();
      graph.subpaths.push_back(nodes_of(words, 0));
    } else if (words.size() == 3 || words.size() == 4) {
      graph.add({node(words[0]), node(words[1]), flow(words[2], 0), flow(words.back(), unlimited)});
    } else if (words.size() == 1 && words[0] == "subpaths") {
      in_subpaths_ = true;
    } else if (words.size() != 1 || words[0].find_first_not_of("0123456789") != std::string::npos) {
      throw CannotJudge(
          "its graph has more than a count, edges and subpaths, as a stage writes them");
    }
  }

  List nodes_of(const Words& names, Index first) const {
    List nodes;
    for (Index at = first; at < names.size(); ++at) {
      const auto found = numbers_.find(names[at]);
      if (found == numbers_.end()) throw Wrong("a path or subpath names a node that is not there");
      nodes.push_back(found->second);
    }
    return nodes;
  }

  /// Nodes are numbered in the order in which the edges first name them.
  std::unordered_map<std::string, Index> numbers_;
  /// For each path, its `@via` line: which of parallel edges it takes, from 1.
  std::vector<Words> choices_;
  bool in_subpaths_ = false;
};

}  // namespace check
