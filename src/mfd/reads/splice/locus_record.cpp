#include "mfd/reads/splice/locus_record.hpp"

#include <cmath>

#include "mfd/core/base/escape.hpp"
#include "mfd/core/model/graph_builder.hpp"

namespace mfd {

void make_record(const GeneLocus& locus, std::string_view chromosome, bool is_guided,
                 std::vector<Sample> samples, Record& record) {
  const SpliceGraph& graph = locus.graph;
  const auto exon_at = [&](Span span) {
    return Feature{Feature::Kind::exon, chromosome, static_cast<std::uint64_t>(span.begin + 1),
                   static_cast<std::uint64_t>(span.end)};
  };
  const bool has_strand = locus.strand != Strand::unknown;
  record.origin.header = record.own("# " + locus.library.keys() + (is_guided ? "guide=yes " : "") +
                                    "name = " + printable(exon_at(locus.span()).region()) +
                                    (has_strand ? std::string{':', sign_of(locus.strand)} : ""));

  InputGraph input;
  input.samples = std::move(samples);
  GraphBuilder builder;
  builder.begin(input);
  std::vector<std::string_view> names;
  for (std::size_t number = 1; number <= graph.segments.size(); ++number)
    names.push_back(record.own('e' + std::to_string(number)));
  for (const auto& [tail, head, reads, is_known] : graph.links)
    builder.add_edge(names[tail], names[head], Weight::exactly(reads));
  NodeList ids;
  NodeList starts;
  NodeList ends;
  for (const SpliceGraph::Segment& segment : graph.segments) {
    NodeFacts facts{segment.span.length(), {{exon_at(segment.span)}}};
    if (has_strand) facts.add(locus.strand);
    ids.push_back(builder.add_node(names[ids.size()],
                                   Weight::exactly(std::llround(100 * segment.depth), 2),
                                   std::move(facts)));
    if (segment.may_begin) starts.push_back(ids.back());
    if (segment.may_end) ends.push_back(ids.back());
  }
  builder.end_nodes();
  input.add_extra_ends(starts, ends);
  for (ReadClass reads : graph.reads) {
    for (NodeId& node : reads.nodes) node = node == ReadClass::gap ? node : ids[node];
    builder.add_reads(std::move(reads));
  }
  for (const auto& [transcript, nodes] : graph.known) {
    KnownPath& path = input.known.emplace_back(
        KnownPath{transcript->name, transcript->gene, transcript->gene_name, nodes});
    for (NodeId& node : path.nodes) node = ids[node];
  }
  record.instance = Instance::of(std::move(input));
}

}  // namespace mfd
