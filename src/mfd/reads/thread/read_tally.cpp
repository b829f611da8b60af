#include "mfd/reads/thread/read_tally.hpp"

#include <algorithm>

#include "mfd/reads/thread/tuning.hpp"

namespace mfd {
namespace {

/// Joins the lists if `later` starts within `earlier`, and they agree from there on.
bool join_overlapping(const NodeList& earlier, const NodeList& later, NodeList& joined) {
  const auto start = std::ranges::find(earlier, later.front());
  if (start == earlier.end()) return false;
  const auto [own, other] = std::mismatch(start, earlier.end(), later.begin(), later.end());
  joined = earlier;
  // Where they differ, one has an error, and the first stands for both.
  if (own == earlier.end()) joined.insert(joined.end(), other, later.end());
  return true;
}

}  // namespace

// The first in the alphabet are kept, so that the choice does not depend on the threads.
void ReadTally::keep_overhang(SegmentId segment, const std::string& bases) {
  std::set<std::string>& kept = overhangs_[segment];
  kept.insert(bases);
  if (kept.size() > tuning::most_overhangs) kept.erase(std::prev(kept.end()));
}

void ReadTally::count(const Alignment& read) {
  for (const auto& [segment, bases] : read.overhangs) keep_overhang(segment, bases);
  ++reads_;
  placed_ += read.segments.empty() ? 0 : 1;
  if (!read.first_base) return;
  const SegmentGraph::Segment& segment = (*graph_)[read.first_base->segment];
  if (!segment.is_in_circle || read.first_base->offset >= segment.length) return;
  ends_.resize(graph_->bases().size());
  FragmentEnds& ends = ends_[segment.start + read.first_base->offset];
  ++(read.is_reverse ? ends.lasts : ends.firsts);
}

void ReadTally::add(const Alignment& read) {
  count(read);
  if (!read.segments.empty()) ++classes_[read.segments];
}

// NOLINTNEXTLINE(misc-no-recursion): once
void ReadTally::add(const Alignment& read, const Alignment& mate) {
  // Where the graph has both strands, each mate is found on its own.
  if (read.is_reverse == mate.is_reverse && !mate.segments.empty() &&
      (*graph_)[mate.segments.front()].mirror != none)
    return add(read, graph_->turned(mate));
  ++pairs_;
  const bool are_placed = !read.segments.empty() && !mate.segments.empty();
  if (!are_placed ||
      (read.is_reverse == mate.is_reverse &&
       (*graph_)[read.segments.front()].graph == (*graph_)[mate.segments.front()].graph)) {
    pairs_not_facing_ += are_placed ? 1 : 0;
    add(read);
    return add(mate);
  }
  count(read);
  count(mate);
  const NodeList& forward = (read.is_reverse ? mate : read).segments;
  const NodeList& reverse = (read.is_reverse ? read : mate).segments;
  // The reverse mate can start first only if the other's first bases were not placed.
  const bool may_be_late = !(read.is_reverse ? mate : read).first_base;
  // On a cycle, the mates may meet one node on different rounds.
  const bool may_be_apart = (*graph_)[forward.back()].may_recur &&
                            std::ranges::find(forward, reverse.front()) == forward.end() - 1;
  if ((may_be_apart || !join_overlapping(forward, reverse, joined_)) &&
      !(may_be_late && !may_be_apart && join_overlapping(reverse, forward, joined_))) {
    joined_ = forward;
    joined_.push_back(ReadClass::gap);
    joined_.insert(joined_.end(), reverse.begin(), reverse.end());
  }
  ++classes_[joined_];
}

void ReadTally::merge(const ReadTally& other) {
  for (const auto& [segments, reads] : other.classes_) classes_[segments] += reads;
  ends_.resize(std::max(ends_.size(), other.ends_.size()));
  for (std::size_t base = 0; base < other.ends_.size(); ++base) {
    ends_[base].firsts += other.ends_[base].firsts;
    ends_[base].lasts += other.ends_[base].lasts;
  }
  for (const auto& [segment, kept] : other.overhangs_) {
    for (const std::string& bases : kept) keep_overhang(segment, bases);
  }
  reads_ += other.reads_;
  placed_ += other.placed_;
  pairs_ += other.pairs_;
  pairs_not_facing_ += other.pairs_not_facing_;
}

std::vector<std::vector<ReadClass>> ReadTally::classes_by_graph() const {
  const SegmentGraph& graph = *graph_;
  struct Own {
    std::uint64_t bases = 0;
    SegmentId any_segment = none;
    /// Its reads that lie on a larger graph too, less those that do not.
    FlowSum shared = 0;
  };
  std::vector<Own> graphs(graph.graph_count());
  for (SegmentId id = 0; id < graph.size(); ++id) {
    graphs[graph[id].graph].bases += graph[id].length;
    graphs[graph[id].graph].any_segment = id;
  }
  std::vector<std::vector<ReadClass>> by_graph(graphs.size());
  for (const auto& [segments, reads] : classes_) {
    // A read that runs over a gap between two graphs counts in each.
    std::map<std::uint32_t, NodeList> pieces;
    std::uint64_t largest = 0;
    std::uint32_t current = none;
    for (const SegmentId segment : segments) {
      if (segment != ReadClass::gap) current = graph[segment].graph;
      pieces[current].push_back(segment);
      largest = std::max(largest, graphs[current].bases);
    }
    for (auto& [id, piece] : pieces) {
      graphs[id].shared += graphs[id].bases < largest ? reads : -reads;
      by_graph[id].push_back({reads, std::move(piece)});
    }
  }
  const auto is_short = [](const Own& own) { return own.bases <= tuning::longest_splinter; };
  const auto has_own_reads = [&](const Own& own) { return !is_short(own) && own.shared < 0; };
  if (std::ranges::none_of(graphs, has_own_reads)) return by_graph;
  for (std::size_t id = 0; id < graphs.size(); ++id) {
    if (graphs[id].bases > 0 && is_short(graphs[id]) &&
        (graphs[id].shared >= 0 || (graphs[id].bases <= tuning::longest_scrap &&
                                    -graphs[id].shared <= tuning::most_reads_of_scrap)))
      by_graph[id] = {{0, {graphs[id].any_segment}}};
  }
  return by_graph;
}

FragmentEnds ReadTally::ends_at(Locus locus) const {
  return ends_.empty() ? FragmentEnds{} : ends_[(*graph_)[locus.segment].start + locus.offset];
}

}  // namespace mfd
