#include "mfd/cli/filter/output_formats.hpp"

#include <array>

#include "mfd/exact/solve/numbered_graph.hpp"
#include "mfd/text/export/catfish.hpp"
#include "mfd/text/stream/record_writer.hpp"

// A line for each format.
#define MFD_FORMATS(FORMAT)          \
  FORMAT(stream, "stream")           \
  FORMAT(paths, "paths")             \
  FORMAT(table, "table")             \
  FORMAT(tsv, "tsv")                 \
  FORMAT(jsonl, "jsonl")             \
  FORMAT(fasta, "fasta")             \
  FORMAT(gfa, "gfa")                 \
  FORMAT(gtf, "gtf")                 \
  FORMAT(quant, "quant")             \
  FORMAT(counts, "counts")           \
  FORMAT(gene_counts, "gene-counts") \
  FORMAT(dot, "dot")                 \
  FORMAT(catfish, "catfish")

namespace mfd {
namespace {

/// The graph, or its Y-to-V reduction, for other solvers. Invalid graphs are left out.
template <bool reduced>
void append_numbered(std::string& text, const Record& record) {
  if (!record.rejection)
    append_catfish(text, record.origin.header, NumberedGraph(record.instance, reduced).graph());
}

}  // namespace

extern const Format stream_format{.append = append_stream};
extern const Format catfish_format{.append = append_numbered<false>, .for_view = true};
extern const Format reduced_catfish_format{.append = append_numbered<true>};

#define MFD_DECLARE(name, word) extern const Format name##_format;
MFD_FORMATS(MFD_DECLARE)  // NOLINT(readability-redundant-declaration)

std::span<const NamedFormat> named_formats() {
#define MFD_ENTRY(name, word) NamedFormat{word, &name##_format},
  static constexpr std::array formats{MFD_FORMATS(MFD_ENTRY)};
  return formats;
}

}  // namespace mfd
