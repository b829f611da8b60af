#pragma once

#include "mfd/reads/splice/library_survey.hpp"
#include "mfd/reads/splice/omissions.hpp"
#include "mfd/reads/splice/splice_graph.hpp"

namespace mfd {

/// A connected splice graph: a gene, or several that share exons.
struct GeneLocus {
  SpliceGraph graph;
  Strand strand;
  Library library;

  Span span() const { return {graph.segments.front().span.begin, graph.segments.back().span.end}; }
};

/// Keeps the memory of a deep bundle down, while its reads are still coming.
void thin_out(Bundle& bundle, const Library& library);

/// The bundle's loci, from left to right. The order of work:
///
///   1. Junctions   weak ones are moved or dropped                      splice/junctions
///   2. Strands     each fragment gets one                              splice/strands
///   3. Graph       segments and links, from each strand's pileup       splice/splice_graph
///   4. Reads       counted by the segments that they cover             splice/read_classes
///   5. Loci        the graph's parts that only strays join
std::vector<GeneLocus> find_loci(Bundle bundle, const Experiment& experiment, Omissions& omissions);

}  // namespace mfd
