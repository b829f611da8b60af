#include "mfd/reads/splice/read_classes.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>

#include "mfd/core/model/reads.hpp"
#include "mfd/reads/splice/tuning.hpp"

namespace mfd {
namespace {

/// Where a read lies: its chain, and its first and last segment.
using Placement = std::array<std::uint32_t, 3>;
constexpr Placement no_mate{0, none, 0};
constexpr Placement outside{0, none, none};

class ReadPlacer {
 public:
  ReadPlacer(const Pileup& pileup, const SpliceGraph& graph)
      : chains_(pileup.bundle.chains), graph_(graph) {}

  /// A read's last few bases are left out, as aligners push them into introns or wrong exons.
  Placement place(const SplicedRead& read, std::size_t mate) {
    const Position trim = std::min(tuning::trim, (read.span.length() - 1) / 2);
    Position first = read.span.begin + trim;
    Position last = read.span.end - 1 - trim;
    if (read.chain != 0) {
      const Span opening = intron(chains_.of(read.chain).front());
      const Span closing = intron(chains_.of(read.chain).back());
      if (first >= opening.begin) first = opening.end;
      if (last < closing.end) last = closing.begin - 1;
      if (first > last) first = read.span.begin, last = read.span.end - 1;
    }
    const NodeId from = segment_from(first, hints_[2 * mate]);
    NodeId to = segment_from(last, hints_[2 * mate + 1]);
    if (read.chain == 0)
      return holds(from, first) && holds(to, last) ? Placement{0, from, to} : outside;
    return {read.chain, from, holds(to, last) ? to : to - 1};
  }

  /// The longest run of linked segments under a read; for an unspliced read, all or none.
  NodeList nodes_of(Placement placement) const {
    const auto [chain, first, last] = placement;
    NodeList best;
    NodeList run;
    auto next = chains_.of(chain).begin();
    bool goes_on = true;
    for (NodeId node = first; first != none && node <= last;) {
      if (!run.empty() && !(goes_on && graph_.are_linked(run.back(), node))) {
        if (chain == 0) return {};
        if (run.size() > best.size()) best = run;
        run.clear();
      }
      run.push_back(node);
      const Position end = graph_.segments[node].span.end;
      while (next != chains_.of(chain).end() && intron(*next).begin < end) ++next;
      const Position base =
          next != chains_.of(chain).end() && intron(*next).begin == end ? intron(*next).end : end;
      node = graph_.segment_from(base);
      goes_on = holds(node, base);
    }
    return run.size() > best.size() ? run : best;
  }

 private:
  Span intron(JunctionId id) const { return chains_.junctions[id].intron; }
  bool holds(NodeId node, Position base) const {
    return node < graph_.segments.size() && graph_.segments[node].span.begin <= base &&
           base < graph_.segments[node].span.end;
  }
  NodeId segment_from(Position base, NodeId& hint) const {
    return holds(hint, base) ? hint : hint = graph_.segment_from(base);
  }

  const IntronChains& chains_;
  const SpliceGraph& graph_;
  std::array<NodeId, 4> hints_{};
};

/// Where the two reads overlap and disagree, the longer one stands for both.
NodeList join_mates(NodeList left, NodeList right, const SpliceGraph& graph) {
  if (left.empty() || right.empty()) return left.empty() ? right : left;
  if (right.front() < left.front()) std::swap(left, right);
  if (left.back() < right.front()) {
    if (left.back() + 1 < right.front() || !graph.are_linked(left.back(), right.front()))
      left.push_back(ReadClass::gap);
    left.insert(left.end(), right.begin(), right.end());
    return left;
  }
  const auto [in_left, in_right] = std::mismatch(std::ranges::lower_bound(left, right.front()),
                                                 left.end(), right.begin(), right.end());
  if (in_left != left.end() && in_right != right.end())
    return left.size() < right.size() ? right : left;
  left.insert(left.end(), in_right, right.end());
  return left;
}

}  // namespace

std::vector<ReadClass> count_read_classes(const Pileup& pileup, const SpliceGraph& graph,
                                          bool by_sample) {
  ReadPlacer placer(pileup, graph);
  using Key = std::array<Placement, 2>;
  std::unordered_map<Key, ReadClass, boost::hash<Key>> placed;
  for (const Fragment& fragment : pileup.fragments) {
    const Key key{placer.place(fragment.mates[0], 0),
                  fragment.is_pair() ? placer.place(fragment.mates[1], 1) : no_mate};
    if (!fragment.is_spliced() && (key[0] == outside || key[1] == outside)) continue;
    ReadClass& reads = placed[key];
    reads.count += fragment.count;
    if (!by_sample) continue;
    reads.by_sample.resize(pileup.samples);
    reads.by_sample[fragment.sample] += fragment.count;
  }

  std::vector<ReadClass> classes;
  for (auto& [key, reads] : placed) {
    reads.nodes = join_mates(placer.nodes_of(key[0]), placer.nodes_of(key[1]), graph);
    if (!reads.nodes.empty()) classes.push_back(std::move(reads));
  }
  join_equal_reads(classes);
  return classes;
}

}  // namespace mfd
