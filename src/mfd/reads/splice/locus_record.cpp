#include "mfd/reads/splice/locus_record.hpp"

#include <cmath>

#include "mfd/core/base/escape.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/text/table/graph_builder.hpp"

namespace mfd {

void make_record(const GeneLocus& locus, std::string_view chromosome, const Library& library,
                 Record& record) {
  const SpliceGraph& graph = locus.graph;
  const auto exon_at = [&](Span span) {
    return Feature{Feature::Kind::exon, chromosome, static_cast<std::uint64_t>(span.begin + 1),
                   static_cast<std::uint64_t>(span.end)}
        .tag();
  };
  const std::string sign = locus.strand == Strand::forward   ? "+"
                           : locus.strand == Strand::reverse ? "-"
                                                             : "";
  const std::string place = exon_at(locus.span());
  record.origin.header =
      record.own("# " + library.keys() + "name = " + printable(place.substr(place.find('=') + 1)) +
                 (sign.empty() ? "" : ':' + sign));
  const std::string_view strand_tag = record.own("strand=" + sign);

  GraphBuilder builder(NameTable(8));
  builder.begin(record, {.are_stored_measurements = true});
  std::vector<std::string_view> names;
  for (std::size_t number = 1; number <= graph.segments.size(); ++number)
    names.push_back(record.own('e' + std::to_string(number)));
  for (const auto& [tail, head, reads] : graph.links)
    builder.add_edge({names[tail], names[head], {record.own(std::to_string(reads))}}, {});
  NodeList ids;
  NodeList starts;
  NodeList ends;
  for (const SpliceGraph::Segment& segment : graph.segments) {
    NodeFacts facts{segment.span.length(), {record.own(exon_at(segment.span))}};
    if (!sign.empty()) facts.tags.push_back(strand_tag);
    builder.add_node({names[ids.size()],
                      {record.own(decimal_text(std::llround(100 * segment.depth), 2))},
                      std::move(facts)},
                     {});
    ids.push_back(record.instance.input.edges.back().tail);
    if (segment.may_begin) starts.push_back(ids.back());
    if (segment.may_end) ends.push_back(ids.back());
  }
  builder.end_nodes();
  record.instance.input.add_extra_ends(starts, ends);
  for (ReadClass reads : graph.reads) {
    for (NodeId& node : reads.nodes) node = node == ReadClass::gap ? node : ids[node];
    builder.add_reads(std::move(reads), {});
  }
  builder.finish(false);
}

}  // namespace mfd
