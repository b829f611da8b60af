#include "mfd/reads/thread/threading.hpp"

#include <algorithm>

#include "mfd/core/model/reads.hpp"
#include "mfd/reads/thread/copies.hpp"
#include "mfd/reads/thread/lone_variants.hpp"
#include "mfd/reads/thread/mend.hpp"
#include "mfd/reads/thread/unroll.hpp"

namespace mfd {
namespace {

bool is_splinter(const std::vector<ReadClass>& reads) {
  return reads.size() == 1 && reads.front().count == 0;
}

/// The lone variants; and if there are any, the splinters too, which are then errors as well.
Flags find_errors(const SegmentGraph& segments, const std::vector<std::vector<ReadClass>>& reads,
                  Flags is_lone) {
  if (std::ranges::count(is_lone, 1) == 0) return is_lone;
  for (SegmentId id = 0; id < segments.size(); ++id)
    is_lone[id] |= is_splinter(reads[segments[id].graph]) ? 1 : 0;
  return is_lone;
}

}  // namespace

ThreadedReads::ThreadedReads(const SegmentGraph& segments, ReadTally tally)
    : segments_(segments),
      tally_(std::move(tally)),
      classes_(tally_.classes_by_graph()),
      is_lone_(find_lone_variants(segments, classes_)),
      patches_(find_patches(segments, tally_, find_errors(segments, classes_, is_lone_))) {}

std::size_t ThreadedReads::splinters() const {
  return std::ranges::count_if(classes_, is_splinter);
}

std::size_t ThreadedReads::lone_variants() const { return std::ranges::count(is_lone_, 1); }

/// Whether the graph has changed. The circle then follows it.
bool ThreadedReads::close_gaps(Record& record, SegmentId first, std::optional<Circle>& circle) {
  const InputGraph& graph = record.instance.input;
  std::vector<Patch> patches = std::move(patches_[segments_[first].graph]);
  for (Patch& patch : patches) {
    patch.from.segment -= first;
    patch.to.segment -= first;
  }
  std::erase_if(patches, [&](const Patch& patch) {
    return circle &&
           circle->positions[patch.to.segment] + patch.to.offset <
               circle->positions[patch.from.segment] + patch.from.offset - circle->lap / 2;
  });
  if (patches.empty() || !graph.subpaths.empty() || graph.is_without_support() ||
      !RepeatCopies(graph).empty())
    return false;
  const std::vector<Locus> origins = mend(record, patches);
  if (origins.empty()) return false;
  record.warn("gaps that the reads have closed, where a rare strain's k-mers were missing: " +
              std::to_string(patches.size()));
  if (!circle) return true;
  std::vector<std::int64_t> positions;
  positions.reserve(origins.size());
  for (const auto [node, offset] : origins) positions.push_back(circle->positions[node] + offset);
  circle->positions = std::move(positions);
  return true;
}

void ThreadedReads::add_to(Record& record, SegmentId first, bool may_change_graph) {
  InputGraph& graph = record.instance.input;
  if (graph.node_count() == 0) return;
  std::vector<ReadClass> reads = std::move(classes_[segments_[first].graph]);
  if (reads.empty()) return;
  for (ReadClass& read : reads) {
    for (NodeId& node : read.nodes) node -= node == ReadClass::gap ? 0 : first;
  }
  join_equal_reads(reads);
  if (!graph.samples.empty())
    throw Unsupported("it has samples, and these reads belong to none of them");
  if (graph.reads.size() + reads.size() > max_read_classes)
    throw Unsupported(too_many_read_classes());
  record.origin.verbatim = {};
  // A likelihood was scored on the reads that the graph had then, so new reads make it stale.
  if (record.answer.fit && record.answer.fit->terms.model->counts == FitModel::Error::nats) {
    record.answer = {};
    record.warn("its fit is dropped, as that did not know these reads; run mfd-fit again");
  }
  for (EdgeId id = graph.edge_count(); id < graph.measurable_count(); ++id) {
    NodeFacts& facts = graph.node_facts[id - graph.edge_count()];
    facts.erase<LoneVariant>();
    if (is_lone_[first + graph.edges[id].tail] != 0) facts.add(LoneVariant{});
  }

  may_change_graph &= !record.instance.has_both_strands() && graph.known.empty();
  const OwnSegments own{segments_, first, graph.node_count()};
  std::optional<Circle> circle = lay_out_circle(own);
  const auto repeat =
      may_change_graph && circle ? find_terminal_repeat(*circle, own, tally_) : std::nullopt;
  // Corrected weights and intervals are no depths that could be shared out.
  const bool has_depths = !graph.has_ranges() && record.annotations.correction.empty();
  std::size_t had = graph.reads.size();
  graph.reads.insert(graph.reads.end(), reads.begin(), reads.end());
  SegmentGraph mended;
  if (may_change_graph && has_depths && close_gaps(record, first, circle))
    mended.add(record.instance);
  const bool is_unrolled =
      repeat && has_depths &&
      unroll(record, mended.size() > 0 ? OwnSegments{mended, 0, mended.size()} : own, *circle,
             *repeat);
  if (repeat)
    record.warn(
        "the reads show that it is no circle, but a genome whose ends repeat each other over "
        "about " +
        std::to_string(repeat->length) + " bases; " +
        (is_unrolled  ? "it now has both copies"
         : has_depths ? "its subpaths keep it a circle"
                      : "to get both copies, run mfd-thread before mfd-correct"));
  if (is_unrolled) had = 0;
  if (!RepeatCopies(graph).empty()) {
    const CopyChooser chooser(record.instance);
    for (std::size_t at = had; at < graph.reads.size(); ++at)
      graph.reads[at].nodes = chooser.choose(graph.reads[at].nodes);
    std::erase_if(graph.reads, [](const ReadClass& read) { return read.nodes.empty(); });
  } else if ((own[0].is_in_circle || own[0].mirror != none) && !is_unrolled) {
    reads.assign(graph.reads.begin() + static_cast<std::ptrdiff_t>(had), graph.reads.end());
    graph.reads.resize(had);
    std::ranges::move(cut_at_opening(reads, graph, circle), std::back_inserter(graph.reads));
  }
  join_equal_reads(graph.reads);
}

}  // namespace mfd
