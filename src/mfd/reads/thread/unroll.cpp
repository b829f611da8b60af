#include "mfd/reads/thread/unroll.hpp"

#include <algorithm>
#include <unordered_set>

#include "mfd/core/model/graph_builder.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/reads/thread/copies.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {
namespace {

class Unroller {
 public:
  Unroller(Record& record, const OwnSegments& segments, const Circle& circle, TerminalRepeat repeat)
      : record_(record),
        old_(record.instance.input),
        segments_(segments),
        lap_(circle.lap),
        repeat_length_(repeat.length),
        copies_of_(segments.count),
        names_(old_.names.begin(), old_.names.end()) {
    std::vector<std::int64_t> overlaps_behind(segments.count);
    for (NodeId node = 0; node < segments.count; ++node) {
      for (const SegmentGraph::Link& link : segments[node].links)
        overlaps_behind[segments.head(link)] =
            std::max<std::int64_t>(overlaps_behind[segments.head(link)], link.overlap);
    }
    for (NodeId node = 0; node < segments.count; ++node) {
      // A copy has a base of its own in the genome, seen from either side.
      for (std::int64_t position = (circle.positions[node] - repeat.start) % lap_ - 2 * lap_;
           position + overlaps_behind[node] < lap_ + repeat.length; position += lap_) {
        if (position + own_bases(node) > 0) add_copy(node, position);
      }
    }
    for (NodeId tail = 0; tail < copies_.size(); ++tail) {
      for (const SegmentGraph::Link& link : segments[copies_[tail].node].links) {
        const NodeId head = copy_after(tail, segments.head(link));
        if (head == none) continue;
        copies_[head].links_in.emplace_back(tail, link.overlap);
        copies_[tail].has_link_out = true;
      }
    }
  }

  bool run() && {
    InputGraph graph;
    graph.allows_cycles = old_.allows_cycles;
    builder_.begin(graph);
    add_edges();
    const NodeTags tags(old_);
    const ExtraFinder extras(old_);
    for (const Copy& copy : copies_) add_node(copy, tags, extras);
    builder_.end_nodes();
    add_extra_ends(tags, graph);
    Instance linear = Instance::of(std::move(graph));
    const CopyChooser chooser(linear);
    for (const NodeList& subpath : old_.subpaths) {
      if (linear.input.subpaths.emplace_back(chooser.choose(renumbered(subpath))).empty())
        return false;
    }
    for (const auto& [count, nodes, by_sample] : old_.reads)
      linear.input.reads.push_back({count, renumbered(nodes)});
    record_.replace_graph(Instance::of(std::move(linear.input)));
    return true;
  }

 private:
  struct Copy {
    NodeId node;
    /// From the genome's first base.
    std::int64_t position;
    std::string_view name;
    /// The name of the node's copy before it, if any.
    std::string_view original;
    /// Each is a copy and its overlap.
    std::vector<std::pair<NodeId, std::uint32_t>> links_in = {};
    bool has_link_out = false;
  };

  NodeId built(NodeId copy) const { return builder_.names().find(copies_[copy].name); }
  std::int64_t own_bases(NodeId node) const {
    return std::max<std::int64_t>(segments_[node].length - segments_[node].overlap_ahead, 1);
  }

  void add_copy(NodeId node, std::int64_t position) {
    std::string_view name = old_.names[node];
    while (!copies_of_[node].empty() && !names_.insert(name).second)
      name = record_.own(std::string(name) + "_copy");
    const std::string_view original = copies_of_[node].empty() ? "" : copies_.back().name;
    copies_of_[node].push_back(static_cast<NodeId>(copies_.size()));
    copies_.push_back({node, position, name, original});
  }

  /// The node's copy that starts about where this copy ends, or `none`.
  NodeId copy_after(NodeId copy, NodeId node) const {
    const std::int64_t end = copies_[copy].position + own_bases(copies_[copy].node);
    for (const NodeId next : copies_of_[node]) {
      if (std::abs(copies_[next].position - end) < lap_ / 2) return next;
    }
    return none;
  }

  NodeList renumbered(NodeList nodes) const {
    for (NodeId& node : nodes)
      node = node == ReadClass::gap ? node : built(copies_of_[node].front());
    return nodes;
  }

  void add_edges() {
    const EdgeFinder finder(old_.given_edges());
    for (const Copy& head : copies_) {
      for (const auto& [tail, overlap] : head.links_in) {
        const auto given = finder.between(copies_[tail].node, head.node);
        const bool is_measured = given.size() == 1 && (copies_of_[head.node].size() == 1 ||
                                                       copies_of_[copies_[tail].node].size() == 1);
        builder_.add_edge(
            copies_[tail].name, head.name,
            is_measured ? Weight::of(old_.edges[given.front()], old_.decimals) : Weight{});
      }
    }
  }

  /// The depth of a node in the repeat is that of both copies, so only the reads can share it out.
  /// A node that is longer than the repeat has the same depth in all its copies.
  Weight depth_of(NodeId node, const ExtraFinder& extras) const {
    const EdgeId id = extras.find(Role::node, node);
    if (id == none || (copies_of_[node].size() > 1 && own_bases(node) <= repeat_length_)) return {};
    Edge entry = old_.edges[id];
    std::int64_t in_genome = 0;
    for (const NodeId copy : copies_of_[node]) {
      const std::int64_t position = copies_[copy].position;
      const std::int64_t last_start =
          lap_ + repeat_length_ - (segments_[node].length - own_bases(node));
      in_genome +=
          std::min(position + own_bases(node), last_start) - std::max<std::int64_t>(position, 0);
    }
    if (in_genome > own_bases(node) && !entry.is_unmeasured())
      entry.low = entry.high = static_cast<Flow>(FlowSum{entry.low} * own_bases(node) / in_genome);
    return Weight::of(entry, old_.decimals);
  }

  void add_node(const Copy& copy, const NodeTags& tags, const ExtraFinder& extras) {
    NodeFacts facts = tags.facts(copy.node);
    facts.erase<Bases, Overlap, CutLink>();
    if (!copy.original.empty()) facts.add(CopyOf{copy.original});
    std::optional<std::uint64_t> first_overlap;
    for (const auto& [tail, overlap] : copy.links_in)
      facts.add_overlap({overlap, copies_[tail].name}, first_overlap);
    std::string_view bases = tags.sequence(copy.node).value_or("");
    if (!copy.has_link_out) bases = bases.substr(0, lap_ + repeat_length_ - copy.position);
    if (copy.links_in.empty() && copy.position < 0)
      bases.remove_prefix(std::min<std::size_t>(-copy.position, bases.size()));
    facts.length = bases.size();
    if (!bases.empty()) facts.add(Bases{bases});
    builder_.add_node(copy.name, depth_of(copy.node, extras), std::move(facts));
  }

  /// The starts and ends at the old cut are left out, as the genome now has its own.
  void add_extra_ends(const NodeTags& tags, InputGraph& graph) const {
    NodeList starts;
    NodeList ends;
    for (auto id = static_cast<EdgeId>(old_.measurable_count()); id < old_.edges.size(); ++id) {
      const NodeId node = old_.edges[id].tail;
      const bool is_start = old_.role(id) == Role::start;
      if (is_start ? !tags.cut_links(node).empty()
                   : std::ranges::any_of(segments_[node].links, &SegmentGraph::Link::is_cut))
        continue;
      for (const NodeId copy : copies_of_[node]) (is_start ? starts : ends).push_back(built(copy));
    }
    graph.add_extra_ends(starts, ends);
  }

  Record& record_;
  const InputGraph& old_;
  const OwnSegments& segments_;
  std::int64_t lap_;
  std::int64_t repeat_length_;
  std::vector<Copy> copies_;
  /// For each old node, in the genome's order.
  std::vector<NodeList> copies_of_;
  std::unordered_set<std::string_view> names_;
  GraphBuilder builder_;
};

}  // namespace

bool unroll(Record& record, const OwnSegments& segments, const Circle& circle,
            TerminalRepeat repeat) {
  return Unroller(record, segments, circle, repeat).run();
}

}  // namespace mfd
