#include "mfd/reads/thread/segment_graph.hpp"

#include <algorithm>
#include <map>

#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/core/model/reads.hpp"
#include "mfd/reads/thread/tuning.hpp"

namespace mfd {

SegmentId SegmentGraph::add(const Instance& instance) {
  const InputGraph& graph = instance.input;
  const NodeTags tags(graph);
  const RepeatCopies copies(graph);
  const Mirrors& mirrors = instance.problem.node_mirrors;
  const SegmentId first = size();
  std::vector<Segment> added;
  std::string bases;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const std::string_view own = tags.sequence(node).value_or("");
    if (bases_.size() + bases.size() + own.size() >= none)
      throw Unsupported("the graphs' sequences pass the limit of 4 GiB together; use --shard");
    added.push_back({graphs_, static_cast<std::uint32_t>(bases_.size() + bases.size()),
                     static_cast<std::uint32_t>(own.size()),
                     copies.original(node) != none ? first + copies.original(node) : none,
                     mirrors.empty() ? none : first + mirrors[node], 0,
                     tags.facts(node).has<Reversed>()});
    bases += own;
  }
  for (EdgeId id = graph.edge_count(); id < graph.measurable_count(); ++id)
    added[graph.edges[id].tail].depth = graph.edges[id].low;
  const auto link = [&](NodeId tail, NodeId head, std::uint64_t overlap, bool is_cut) {
    std::vector<Link>& links = added[tail].links;
    added[head].has_link_in = true;
    if (!links.empty() && links.back().head == first + head) return;  // parallel edges are one link
    links.push_back({first + head, static_cast<std::uint32_t>(overlap), is_cut});
    added[tail].overlap_ahead =
        std::max(added[tail].overlap_ahead,
                 std::min({links.back().overlap, added[tail].length, added[head].length}));
  };
  const Digraph edges = graph.digraph();
  const NameTable names = graph.name_table();
  bool is_circle = false;
  for (NodeId head = 0; head < graph.node_count(); ++head) {
    // By the name of the tail, which is empty for the usual overlap.
    std::map<std::string_view, std::uint64_t> overlaps;
    for (const auto& [overlap, tail] : tags.overlaps(head)) overlaps.emplace(tail, overlap);
    for (const EdgeId id : edges.in(head)) {
      const auto own = overlaps.find(graph.names[edges.edge(id).tail]);
      link(edges.edge(id).tail, head, own != overlaps.end() ? own->second : overlaps[""], false);
    }
    for (const auto& [overlap, tail] : tags.cut_links(head)) {
      if (names.find(tail) == none) continue;
      link(names.find(tail), head, overlap, true);
      is_circle = true;
    }
  }
  for (const Segment& segment : added) {
    if (segment.original != none) added[segment.original - first].has_copy = true;
  }
  for (Segment& segment : added) {
    segment.is_in_circle = is_circle && mirrors.empty();
    segment.may_recur = instance.has_cycles();
    segments_.push_back(std::move(segment));
  }
  for (const char letter : bases) {
    const auto base = static_cast<char>(letter & ~0x20);
    bases_ += base == 'U' ? 'T' : base;
  }
  for (Segment& segment : std::span(segments_).subspan(first)) {
    if (std::ssize(segment.links) > tuning::most_steps_ahead)
      std::ranges::stable_sort(segment.links, {},
                               [&](const Link& any) { return bases_after(any); });
  }
  ++graphs_;
  return first;
}

Alignment SegmentGraph::turned(const Alignment& read) const {
  Alignment image{{read.segments.rbegin(), read.segments.rend()}, !read.is_reverse, {}, {}};
  for (SegmentId& id : image.segments)
    id = id == ReadClass::gap || segments_[id].mirror == none ? ReadClass::gap
                                                              : segments_[id].mirror;
  tidy_gaps(image.segments);
  if (read.first_base && segments_[read.first_base->segment].mirror != none) {
    const auto [id, offset] = *read.first_base;
    image.first_base = {segments_[id].mirror, segments_[id].length - 1 - offset};
  }
  return image;
}

Locus SegmentGraph::locus_of(std::uint32_t base) const {
  const auto segment = std::ranges::upper_bound(segments_, base, {}, &Segment::start) - 1;
  return {static_cast<SegmentId>(segment - segments_.begin()), base - segment->start};
}

}  // namespace mfd
