#include "mfd/reads/thread/mend.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "mfd/core/base/text.hpp"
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
    for (NodeId node = 0; node < old_.node_count(); ++node)
      bases_.push_back(tags_.sequence(node).value_or(""));
    for (const Patch& patch : patches) {
      if (patch.from.offset + 1 + overlap_ < bases_[patch.from.segment].size())
        pieces_[patch.from.segment][patch.from.offset + 1] = none;
      pieces_[patch.to.segment][patch.to.offset] = none;
    }
    // Nodes are numbered as a reader of the text will: as the edges first name them.
    for (const Edge& edge : old_.given_edges()) {
      const NodeId tail = last_piece(edge.tail);
      graph_.edges.push_back({tail, piece_at({edge.head, 0}), edge.low, edge.high});
    }
    for (NodeId node = 0; node < old_.node_count(); ++node) {
      for (auto next = std::next(pieces_[node].begin()); next != pieces_[node].end(); ++next) {
        const NodeId tail = piece_at({node, std::prev(next)->first});
        graph_.edges.push_back({tail, piece_at({node, next->first}), 0, no_limit});
      }
    }
    for (const Patch& patch : patches) add_patch(patch);
  }

  std::vector<Locus> run() && {
    for (NodeId node = 0; node < old_.node_count(); ++node) last_piece(node);  // one without edges
    for (NodeId node = 0; node < entries_.size(); ++node) {
      graph_.edges.push_back({node, node, entries_[node].low, entries_[node].high});
      graph_.extras.push_back(Role::node);
    }
    NodeList starts;
    NodeList ends;
    for (auto id = static_cast<EdgeId>(old_.measurable_count()); id < old_.edges.size(); ++id) {
      const NodeId node = old_.edges[id].tail;
      old_.role(id) == Role::start ? starts.push_back(piece_at({node, 0}))
                                   : ends.push_back(last_piece(node));
    }
    graph_.add_extra_ends(starts, ends);
    for (const auto& [count, nodes] : old_.reads) graph_.reads.push_back({count, on_pieces(nodes)});
    graph_.decimals = old_.decimals;
    graph_.allows_cycles = true;
    Instance mended{std::move(graph_), {}};
    mended.problem = make_problem(mended.input);
    if (mended.has_cycles() && !record_.instance.has_cycles()) return {};
    mended.check_for_flow();
    record_.replace_graph(std::move(mended));
    return std::move(origins_);
  }

 private:
  NodeId last_piece(NodeId node) { return piece_at({node, none}); }

  std::string_view new_name(std::string_view after, const char* kind) {
    const std::string stem = std::string(after) + kind;
    for (std::size_t& number = last_numbers_[stem];;) {
      const std::string name = stem + std::to_string(++number);
      if (!names_.contains(name)) return *names_.insert(record_.own(name)).first;
    }
  }

  NodeId add_node(std::string_view name, Locus origin, std::string_view bases, Range weight,
                  std::vector<std::string_view> tags) {
    const auto is_usual_overlap = [](std::string_view tag) {
      return tag.starts_with("overlap=") && tag.find(':') == npos;
    };
    if (std::ranges::none_of(tags, is_usual_overlap) && !bases.empty())
      tags.push_back(record_.own("overlap=" + std::to_string(overlap_)));
    if (!bases.empty()) tags.push_back(record_.own("seq=" + std::string(bases)));
    graph_.names.push_back(name);
    graph_.node_facts.push_back({bases.size(), std::move(tags)});
    entries_.push_back(weight);
    origins_.push_back(origin);
    return graph_.node_count() - 1;
  }

  /// The piece that has the k-mer. The last keeps the node's name, as other nodes' tags may name
  /// it; and the first its tags about what leads in.
  NodeId piece_at(Locus locus) {
    const NodeId node = locus.segment;
    const auto next = pieces_[node].upper_bound(locus.offset);
    auto& [start, piece] = *std::prev(next);
    if (piece != none) return piece;
    const bool is_last = next == pieces_[node].end();
    std::vector<std::string_view> tags;
    if (tags_.facts(node) != nullptr) tags = tags_.facts(node)->tags;
    std::erase_if(tags, [is_first = start == 0](std::string_view tag) {
      return tag.starts_with("seq=") ||
             (!is_first && (tag.starts_with("cut=") || tag.starts_with("overlap=")));
    });
    const EdgeId entry = extras_.find(Role::node, node);
    return piece = add_node(
               is_last ? old_.names[node] : new_name(old_.names[node], "_part"), {node, start},
               bases_[node].substr(start, is_last ? npos : next->first + overlap_ - start),
               entry == none ? Range{0, no_limit}
                             : Range{old_.edges[entry].low, old_.edges[entry].high},
               std::move(tags));
  }

  /// It has no weight: its k-mers were not counted over all reads.
  void add_patch(const Patch& patch) {
    const NodeId tail = piece_at(patch.from);
    const NodeId own =
        add_node(new_name(old_.names[patch.from.segment], "_patch"),
                 {patch.from.segment, patch.from.offset + 1}, patch.bases, {0, no_limit}, {});
    graph_.edges.push_back({tail, own, 0, no_limit});
    graph_.edges.push_back({own, piece_at(patch.to), 0, no_limit});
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
  /// For each old node.
  std::vector<std::string_view> bases_;
  /// For each old node: where each of its pieces starts, and its number once it has one.
  std::vector<std::map<std::uint32_t, NodeId>> pieces_;
  InputGraph graph_;
  std::vector<Range> entries_;
  std::vector<Locus> origins_;
};

}  // namespace

std::vector<Locus> mend(Record& record, const std::vector<Patch>& patches) {
  return Mender(record, patches).run();
}

}  // namespace mfd
