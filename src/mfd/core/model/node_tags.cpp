#include "mfd/core/model/node_tags.hpp"

#include "mfd/core/base/text.hpp"
#include "mfd/core/model/answer.hpp"

namespace mfd {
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

bool is_name_of_an_end(std::string_view name) {
  return is_among(lower_case(name), "|s|t|source|sink|target|start|end|stop|");
}

const NodeFacts& NodeTags::facts(NodeId node) const {
  static const NodeFacts nothing;
  const EdgeId id = extras_.find(Role::node, node);
  return id == none ? nothing : graph_.node_facts[id - graph_.edge_count()];
}

bool NodeTags::shows_assembly() const {
  bool shows = false;
  for (const NodeFacts& facts : graph_.node_facts) {
    for (const NodeTag& tag : facts.tags) {
      if (tag.is<Feature>() && std::get<Feature>(tag.fact).kind == Feature::Kind::exon)
        return false;
      shows |= tag.is<Bases, Overlap>();
    }
  }
  return shows;
}

template <typename Fact>
std::optional<Fact> NodeTags::checked(NodeId node) const {
  const NodeTag* const tag = facts(node).find<Fact>();
  if (tag == nullptr) return {};
  if (tag->is_wrong) throw Unsupported(graph_.describe_wrong(node, *tag));
  return std::get<Fact>(tag->fact);
}

std::optional<Feature> NodeTags::feature(NodeId node) const { return checked<Feature>(node); }

std::optional<std::string_view> NodeTags::sequence(NodeId node) const {
  if (const std::optional<Bases> bases = checked<Bases>(node)) return bases->letters;
  return facts(node).length == 0 ? std::optional("") : std::nullopt;
}

template <typename Link>
std::vector<Overlap> NodeTags::links(NodeId head) const {
  const NodeTag* const bases = facts(head).find<Bases>();
  std::vector<Overlap> found;
  for (const NodeTag& tag : facts(head).tags) {
    if (!tag.is<Link>()) continue;
    Overlap& link = found.emplace_back(std::get<Link>(tag.fact));
    if (tag.is_wrong ||
        link.bases > (bases == nullptr ? none : std::get<Bases>(bases->fact).letters.size()))
      throw Unsupported(graph_.describe_wrong(head, tag));
    // A node of length 0 has no bases to repeat.
    if (facts(head).length == 0 && bases == nullptr) link.bases = 0;
  }
  return found;
}

std::vector<Overlap> NodeTags::overlaps(NodeId head) const { return links<Overlap>(head); }
std::vector<Overlap> NodeTags::cut_links(NodeId head) const { return links<CutLink>(head); }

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

void NodeTags::require(std::string_view format, std::string_view need,
                       const std::function<bool(NodeId)>& has) const {
  const Digraph graph = graph_.digraph();
  const auto stands_for_nothing = [&](NodeId node) {
    const EdgeId id = extras_.find(Role::node, node);
    return (graph.in(node).empty() || graph.out(node).empty()) &&
           (is_name_of_an_end(graph_.names[node]) ||
            (id != none && graph_.edges[id].is_unmeasured() && !facts(node).length));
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
