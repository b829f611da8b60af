#include "mfd/read/formats.hpp"

#include <array>

#include "mfd/io/byte_reader.hpp"
#include "mfd/io/fields.hpp"

namespace mfd {
namespace {

/// A line, and its cells between tabs.
struct Line {
  std::string_view text;
  Fields cells;
};

bool is_strand(std::string_view cell) { return cell == "+" || cell == "-" || cell == "."; }

bool is_gtf(const Line& line) {
  const Fields& cells = line.cells;
  return cells.size() >= 8 && parse_count(cells[3]) && parse_count(cells[4]) && is_strand(cells[6]);
}

bool is_gfa(const Line& line) {
  const Fields& cells = line.cells;
  if (cells.size() >= 3 && cells[0] == "S")
    return cells[2] == "*" || cells[2].find_first_not_of("ACGTNacgtn") == std::string_view::npos;
  return cells.size() >= 5 && cells[0] == "L" && is_strand(cells[2]) && is_strand(cells[4]);
}

bool is_fasta(const Line& line) {
  return line.text.starts_with('>') && !is_digit(line.text.back());
}

bool is_gml(const Line& line) {
  return line.text == "graph [" ||
         (line.text.starts_with("Creator \"") && line.text.ends_with('"'));
}

bool is_pajek(const Line& line) {
  const std::string text = lower_case(line.text.substr(0, 10));
  return starts_with_word(text, "*vertices") || starts_with_word(text, "*network");
}

/// The problem line. Those of the solution look like edges, and are left to the table's reader.
bool is_dimacs(const Line& line) {
  return line.text.starts_with("p min ") || line.text.starts_with("p max ") ||
         line.text.starts_with("p sp ");
}

enum class Kind : std::uint8_t { binary, text };

/// A format is known by how it starts, or by the shape of its lines.
struct InputFormat {
  Kind kind;
  std::string_view start;
  std::string_view name;
  std::string_view advice;
  bool (*has_shape)(const Line&) = nullptr;
};

constexpr std::string_view build_graphs = "build splice graphs from it with an assembler first";
constexpr std::string_view list_edges = "write its edges as `u v flow` lines";
constexpr std::string_view give_graphs = "give the graphs, or the default stream output";
constexpr std::string_view list_links =
    "write its links as `u v coverage` lines and run mfd-correct";

constexpr auto formats = std::to_array<InputFormat>({
    {Kind::binary, "BAM\1", "a BAM file", build_graphs},
    {Kind::binary, "CRAM\2", "a CRAM file", build_graphs},
    {Kind::binary, "CRAM\3", "a CRAM file", build_graphs},
    {Kind::binary, "\3757zXZ", "xz data", "pipe it in through `xz -dc`"},
    {Kind::binary, "\x28\xB5\x2F\xFD", "zstd data", "pipe it in through `zstd -dc`"},
    {Kind::binary, "\x04\x22\x4D\x18", "lz4 data", "pipe it in through `lz4 -dc`"},
    {Kind::binary, "BZh91AY", "bzip2 data", "pipe it in through `bzip2 -dc`"},
    {Kind::binary, "\x1F\x8B", "gzip data inside gzip data", "pipe it in through `gzip -dc`"},
    {Kind::binary, "PK\3\4", "a zip archive or a spreadsheet",
     "unpack it, or save the sheet as CSV"},
    {Kind::binary, "\xD0\xCF\x11\xE0", "an Excel workbook", "save the sheet as CSV"},
    {Kind::binary, "%PDF-", "a PDF file", list_edges},
    {Kind::text, "H\tVN:", "a GFA file", list_links, is_gfa},
    {Kind::text, "##gff-version", "a GTF or GFF annotation", build_graphs, is_gtf},
    {Kind::text, "##fileformat=VCF", "a VCF file", build_graphs},
    {Kind::text, "@HD\t", "a SAM file", build_graphs},
    {Kind::text, "@SQ\t", "a SAM file", build_graphs},
    {Kind::text, "{\"", "JSON", give_graphs},
    {Kind::text, "index\tname\tnodes\t", "a table of results", give_graphs},
    {Kind::text, "digraph ", "a Graphviz file", list_edges},
    {Kind::text, "strict digraph ", "a Graphviz file", list_edges},
    {Kind::text, "", "a GML file", list_edges, is_gml},
    {Kind::text, "", "a Pajek file", list_edges, is_pajek},
    {Kind::text, "", "a DIMACS file", list_edges, is_dimacs},
    {Kind::text, "%%MatrixMarket", "a Matrix Market file", list_edges},
    {Kind::text, "<graphml", "a GraphML file", list_edges},
    {Kind::text, "<?xml", "an XML file", list_edges},
    {Kind::text, "", "a FASTA file", build_graphs, is_fasta},
});

void refuse_other(Kind kind, const Line& line) {
  for (const InputFormat& format : formats) {
    if (format.kind != kind) continue;
    if ((!format.start.empty() && line.text.starts_with(format.start)) ||
        (format.has_shape != nullptr && format.has_shape(line))) {
      throw FileError("looks like " + std::string(format.name) + ", not a flow graph; " +
                      std::string(format.advice));
    }
  }
}

}  // namespace

void refuse_other_binary(std::string_view start) { refuse_other(Kind::binary, {start, {}}); }

void refuse_other_text(std::string_view line) {
  Fields cells;
  std::forward_list<std::string> storage;
  if (!line.starts_with('#')) split_fields(line.substr(0, 4096), '\t', cells, storage);
  refuse_other(Kind::text, {line, std::move(cells)});
}

}  // namespace mfd
