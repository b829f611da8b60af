#include "mfd/reads/thread/mend.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "mfd/core/base/text.hpp"
#include "mfd/core/model/graph_builder.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/core/model/reads.hpp"

namespace mfd {
namespace {

class Mender {
 public:
  Mender(Record& record, const std::vector<Patch>& patches)
      : record_(record),
        old_(record.instance.input),
        tags_(old_),
        extras_(old_),
        overlap_(patches.front().overlap),
        names_(old_.names.begin(), old_.names.end()),
        pieces_(old_.node_count(), {{0, none}}) {
    builder_.begin(graph_);
    for (const Patch& patch : patches) {
      if (patch.from.offset + 1 + overlap_ < bases_of(patch.from.segment).size())
        pieces_[patch.from.segment][patch.from.offset + 1] = none;
      pieces_[patch.to.segment][patch.to.offset] = none;
    }
    for (const Edge& edge : old_.given_edges()) {
      const NodeId tail = last_piece(edge.tail);
      link(tail, piece_at({edge.head, 0}), Weight::of(edge, old_.decimals));
    }
    for (NodeId node = 0; node < old_.node_count(); ++node) {
      for (auto next = std::next(pieces_[node].begin()); next != pieces_[node].end(); ++next) {
        const NodeId tail = piece_at({node, std::prev(next)->first});
        link(tail, piece_at({node, next->first}));
      }
    }
    for (const Patch& patch : patches) add_patch(patch);
  }

  std::vector<Locus> run() && {
    for (NodeId node = 0; node < old_.node_count(); ++node) last_piece(node);  // one without edges
    for (NewNode& node : nodes_) builder_.add_node(node.name, node.weight, std::move(node.facts));
    builder_.end_nodes();
    NodeList starts;
    NodeList ends;
    for (auto id = static_cast<EdgeId>(old_.measurable_count()); id < old_.edges.size(); ++id) {
      const NodeId node = old_.edges[id].tail;
      old_.role(id) == Role::start ? starts.push_back(piece_at({node, 0}))
                                   : ends.push_back(last_piece(node));
    }
    graph_.add_extra_ends(starts, ends);
    for (const auto& [count, nodes, by_sample] : old_.reads)
      graph_.reads.push_back({count, on_pieces(nodes)});
    graph_.allows_cycles = true;
    Instance mended = Instance::of(std::move(graph_));
    if (mended.has_cycles() && !record_.instance.has_cycles()) return {};
    record_.replace_graph(std::move(mended));
    return std::move(origins_);
  }

 private:
  struct NewNode {
    std::string_view name;
    Weight weight;
    NodeFacts facts;
  };

  std::string_view bases_of(NodeId node) const { return tags_.sequence(node).value_or(""); }
  void link(NodeId tail, NodeId head, const Weight& weight = {}) {
    builder_.add_edge(nodes_[tail].name, nodes_[head].name, weight);
  }
  NodeId last_piece(NodeId node) { return piece_at({node, none}); }

  std::string_view new_name(std::string_view after, const char* kind) {
    const std::string stem = std::string(after) + kind;
    for (std::size_t& number = last_numbers_[stem];;) {
      const std::string name = stem + std::to_string(++number);
      if (!names_.contains(name)) return *names_.insert(record_.own(name)).first;
    }
  }

  /// Nodes are made as the edges first name them, so the builder gives them the same numbers.
  NodeId add_node(NewNode node, Locus origin, std::string_view bases) {
    const auto is_usual_overlap = [](const NodeTag& tag) {
      return tag.is<Overlap>() && std::get<Overlap>(tag.fact).tail.empty();
    };
    if (std::ranges::none_of(node.facts.tags, is_usual_overlap) && !bases.empty())
      node.facts.add(Overlap{overlap_, {}});
    if (!bases.empty()) node.facts.add(Bases{bases});
    node.facts.length = bases.size();
    nodes_.push_back(std::move(node));
    origins_.push_back(origin);
    return static_cast<NodeId>(nodes_.size() - 1);
  }

  /// The piece that has the k-mer. The last keeps the node's name, as other nodes' tags may name
  /// it; and the first its tags about what leads in.
  NodeId piece_at(Locus locus) {
    const NodeId node = locus.segment;
    const auto next = pieces_[node].upper_bound(locus.offset);
    auto& [start, piece] = *std::prev(next);
    if (piece != none) return piece;
    const bool is_last = next == pieces_[node].end();
    const EdgeId entry = extras_.find(Role::node, node);
    NewNode own{is_last ? old_.names[node] : new_name(old_.names[node], "_part"),
                entry == none ? Weight{} : Weight::of(old_.edges[entry], old_.decimals),
                tags_.facts(node)};
    start == 0 ? own.facts.erase<Bases>() : own.facts.erase<Bases, CutLink, Overlap>();
    return piece = add_node(
               std::move(own), {node, start},
               bases_of(node).substr(start, is_last ? npos : next->first + overlap_ - start));
  }

  /// A patch has no weight, as its k-mers were not counted over all reads.
  void add_patch(const Patch& patch) {
    const NodeId tail = piece_at(patch.from);
    const NodeId own =
        add_node({new_name(old_.names[patch.from.segment], "_patch"), {}, {}},
                 {patch.from.segment, patch.from.offset + 1}, record_.own(patch.bases));
    link(tail, own);
    link(own, piece_at(patch.to));
  }

  /// A read is known to cover only the pieces by which it enters or leaves a node, and those
  /// between.
  NodeList on_pieces(const NodeList& nodes) {
    NodeList pieces;
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      if (nodes[at] == ReadClass::gap) {
        pieces.push_back(ReadClass::gap);
        continue;
      }
      const bool enters = at > 0 && nodes[at - 1] != ReadClass::gap;
      const bool leaves = at + 1 < nodes.size() && nodes[at + 1] != ReadClass::gap;
      const std::map<std::uint32_t, NodeId>& own = pieces_[nodes[at]];
      if (own.size() == 1 || (enters && leaves)) {
        for (const auto& [start, piece] : own) pieces.push_back(piece);
      } else if (enters || leaves) {
        pieces.push_back(enters ? own.begin()->second : own.rbegin()->second);
      }
    }
    tidy_gaps(pieces);
    return pieces.empty() ? NodeList{last_piece(nodes.front())} : pieces;
  }

  Record& record_;
  const InputGraph& old_;
  NodeTags tags_;
  ExtraFinder extras_;
  std::uint32_t overlap_;
  std::unordered_set<std::string_view> names_;
  /// For the stem of each new name.
  std::unordered_map<std::string, std::size_t> last_numbers_;
  /// For each old node: where each of its pieces starts, and its number once it has one.
  std::vector<std::map<std::uint32_t, NodeId>> pieces_;
  InputGraph graph_;
  GraphBuilder builder_;
  std::vector<NewNode> nodes_;
  std::vector<Locus> origins_;
};

}  // namespace

std::vector<Locus> mend(Record& record, const std::vector<Patch>& patches) {
  return Mender(record, patches).run();
}

}  // namespace mfd
