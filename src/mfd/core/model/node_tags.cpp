#include "mfd/core/model/node_tags.hpp"

#include "mfd/core/base/text.hpp"
#include "mfd/core/model/answer.hpp"

namespace mfd {
namespace {

constexpr std::array<std::string_view, 3> feature_keys{"exon", "intron", "boundary"};

}  // namespace

char complement(char base) {
  static constexpr std::array<char, 256> complements = [] {
    constexpr std::string_view from = "ACGTUMRYKVHDBacgtumrykvhdb";
    constexpr std::string_view to = "TGCAAKYRMBDHVtgcaakyrmbdhv";
    std::array<char, 256> table{};
    for (std::size_t code = 0; code < table.size(); ++code) table[code] = static_cast<char>(code);
    for (std::size_t at = 0; at < from.size(); ++at)
      table[static_cast<unsigned char>(from[at])] = to[at];
    return table;
  }();
  return complements[static_cast<unsigned char>(base)];
}

std::string reverse_complement(std::string_view bases) {
  std::string turned(bases.rbegin(), bases.rend());
  for (char& base : turned) base = complement(base);
  return turned;
}

bool is_sequence(std::string_view text) {
  return !text.empty() &&
         std::ranges::all_of(text, [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; });
}

bool is_name_of_an_end(std::string_view name) {
  return is_among(lower_case(name), "|s|t|source|sink|target|start|end|stop|");
}

std::string Feature::tag() const {
  return std::string(feature_keys[static_cast<std::size_t>(kind)]) + '=' + std::string(chromosome) +
         ':' + std::to_string(first) + '-' + std::to_string(last);
}

const NodeFacts* NodeTags::facts(NodeId node) const {
  const EdgeId id = extras_.find(Role::node, node);
  return id == none ? nullptr : &graph_.node_facts[id - graph_.edge_count()];
}

std::vector<std::string_view> NodeTags::values(NodeId node, std::string_view key) const {
  std::vector<std::string_view> found;
  if (facts(node) == nullptr) return found;
  for (const std::string_view tag : facts(node)->tags) {
    if (tag.substr(0, tag.find('=')) == key) found.push_back(tag.substr(key.size() + 1));
  }
  return found;
}

bool NodeTags::says(NodeId node, std::string_view key, std::string_view value) const {
  return std::ranges::count(values(node, key), value) > 0;
}

bool NodeTags::shows_assembly() const {
  const auto has = [&](std::string_view key) {
    return std::ranges::any_of(graph_.node_facts, [&](const NodeFacts& facts) {
      return std::ranges::any_of(
          facts.tags, [&](std::string_view tag) { return tag.substr(0, tag.find('=')) == key; });
    });
  };
  return (has("seq") || has("overlap")) && !has("exon");
}

void NodeTags::refuse(NodeId node, std::string_view key, std::string_view value) const {
  throw Unsupported("node " + graph_.describe_node(node) + " has the wrong tag " +
                    quoted_excerpt(std::string(key) + '=' + std::string(value)) +
                    "; see mfd-stream(5)");
}

std::optional<std::string_view> NodeTags::sequence(NodeId node) const {
  const std::vector<std::string_view> found = values(node, "seq");
  if (found.empty() && facts(node) != nullptr && facts(node)->length == 0) return "";
  if (found.empty()) return {};
  if (!is_sequence(found.front())) refuse(node, "seq", found.front());
  return found.front();
}

std::vector<Overlap> NodeTags::read_links(NodeId head, std::string_view key) const {
  const std::vector<std::string_view> bases = values(head, "seq");
  std::vector<Overlap> links;
  for (const std::string_view value : values(head, key)) {
    const std::size_t colon = std::min(value.find(':'), value.size());
    const std::optional<std::uint64_t> overlap = parse_count(value.substr(0, colon));
    if (!overlap || *overlap > (bases.empty() ? none : bases.front().size()))
      refuse(head, key, value);
    // A node of length 0 has no bases to repeat.
    links.push_back({facts(head)->length == 0 && bases.empty() ? 0 : *overlap,
                     value.substr(std::min(colon + 1, value.size()))});
  }
  return links;
}

std::uint64_t NodeTags::overlap(NodeId tail, NodeId head) const {
  std::uint64_t usual = 0;
  for (const Overlap& link : overlaps(head)) {
    if (link.tail == graph_.names[tail]) return link.bases;
    if (link.tail.empty()) usual = link.bases;
  }
  return usual;
}

std::optional<std::uint64_t> NodeTags::longest_overlap() const {
  if (!shows_assembly()) return {};
  std::uint64_t longest = 0;
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    for (const Overlap& link : overlaps(node)) longest = std::max(longest, link.bases);
  }
  return longest;
}

std::optional<std::uint64_t> NodeTags::closing_overlap(const NodeList& path) const {
  for (const auto& [overlap, tail] : cut_links(path.front())) {
    if (tail == graph_.names[path.back()]) return overlap;
  }
  return {};
}

std::optional<Feature> NodeTags::feature(NodeId node) const {
  for (std::size_t kind = 0; kind < feature_keys.size(); ++kind) {
    for (const std::string_view value : values(node, feature_keys[kind])) {
      const std::size_t colon = value.rfind(':');
      const std::string_view range = value.substr(colon + 1);
      const auto first = parse_count(range.substr(0, range.find('-')));
      const auto last = parse_count(range.substr(range.find('-') + 1));
      if (colon == npos || colon == 0 || !first || !last || *first < 1 || *first > *last ||
          *last >= none)
        refuse(node, feature_keys[kind], value);
      return Feature{static_cast<Feature::Kind>(kind), value.substr(0, colon), *first, *last};
    }
  }
  return {};
}

void NodeTags::require(std::string_view format, std::string_view need,
                       const std::function<bool(NodeId)>& has) const {
  const Digraph graph(graph_.node_count(),
                      {graph_.given_edges().begin(), graph_.given_edges().end()});
  const auto stands_for_nothing = [&](NodeId node) {
    const EdgeId id = extras_.find(Role::node, node);
    return (graph.in(node).empty() || graph.out(node).empty()) &&
           (is_name_of_an_end(graph_.names[node]) ||
            (id != none && graph_.edges[id].is_unmeasured() && !facts(node)->length));
  };
  NodeId lacking = none;
  bool has_any = graph.node_count() == 0;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const bool has_it = has(node);
    has_any |= has_it;
    if (!has_it && !stands_for_nothing(node)) lacking = node;
  }
  const std::string needs = std::string(format) + " needs " + std::string(need) + ", and ";
  if (!has_any) throw Unsupported(needs + "the graph has none; see mfd-import(1)");
  if (lacking != none)
    throw Unsupported(needs + "node " + graph_.describe_node(lacking) +
                      " has none; give them, or the weight NA if it is a mere source or sink");
}

}  // namespace mfd
