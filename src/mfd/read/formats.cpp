#include "mfd/read/formats.hpp"

#include <algorithm>
#include <array>

#include "mfd/io/fields.hpp"

namespace mfd {
namespace {

using namespace std::string_view_literals;

struct Format {
  std::string_view start;
  std::string_view name;
  std::string_view advice;
};

constexpr std::string_view build_graphs = "build splice graphs from it with an assembler first";
constexpr std::string_view list_edges = "write its edges as `u v flow` lines";
constexpr std::string_view give_graphs = "give the graphs, or the default stream output";
constexpr Format gfa{"H\tVN:", "a GFA file",
                     "write its links as `u v coverage` lines and run mfd-correct"};
constexpr Format node_weighted{"#NODES", "a node-weighted graph (.ngraph)",
                               "mfd needs flows on edges: make each node an edge with its weight, "
                               "and give the links intervals"};

constexpr std::array binary_formats{
    Format{"BAM\1", "a BAM file", build_graphs},
    Format{"CRAM\2", "a CRAM file", build_graphs},
    Format{"CRAM\3", "a CRAM file", build_graphs},
    Format{"\xFD"
           "7zXZ",
           "xz data", "pipe it in through `xz -dc`"},
    Format{"\x28\xB5\x2F\xFD", "zstd data", "pipe it in through `zstd -dc`"},
    Format{"\x04\x22\x4D\x18", "lz4 data", "pipe it in through `lz4 -dc`"},
    Format{"BZh91AY", "bzip2 data", "pipe it in through `bzip2 -dc`"},
    Format{"\x1F\x8B", "gzip data inside gzip data", "pipe it in through `gzip -dc`"},
    Format{"PK\3\4", "a zip archive or a spreadsheet", "unpack it, or save the sheet as CSV"},
    Format{"\xD0\xCF\x11\xE0", "an Excel workbook", "save the sheet as CSV"},
    Format{"%PDF-", "a PDF file", list_edges},
};

constexpr std::array text_formats{
    gfa,
    node_weighted,
    Format{"#EDGES", node_weighted.name, node_weighted.advice},
    Format{"##gff-version", "a GFF or GTF annotation", build_graphs},
    Format{"##fileformat=VCF", "a VCF file", build_graphs},
    Format{"@HD\t", "a SAM file", build_graphs},
    Format{"@SQ\t", "a SAM file", build_graphs},
    Format{"{\"", "JSON", give_graphs},
    Format{"index\tname\tnodes\t", "a table of results", give_graphs},
    Format{"digraph ", "a Graphviz file", list_edges},
    Format{"<?xml", "an XML file", list_edges},
};

std::string describe(const Format& format) {
  return "looks like " + std::string(format.name) + ", not a flow graph; " +
         std::string(format.advice);
}

template <std::size_t Count>
std::optional<std::string> match(const std::array<Format, Count>& formats, std::string_view text) {
  for (const Format& format : formats) {
    if (text.starts_with(format.start)) return describe(format);
  }
  return {};
}

bool is_sequence(std::string_view text) {
  return text == "*" || text.find_first_not_of("ACGTNacgtn") == std::string_view::npos;
}

}  // namespace

std::optional<std::string> recognise_binary(std::string_view start) {
  return match(binary_formats, start);
}

std::optional<std::string> recognise_text(std::string_view line) {
  if (auto kind = match(text_formats, line)) return kind;
  if (line.starts_with('#')) return {};
  Fields cells;
  std::forward_list<std::string> storage;
  split_fields(line.substr(0, 4096), '\t', cells, storage);
  const auto is_strand = [](std::string_view cell) {
    return cell == "+" || cell == "-" || cell == ".";
  };
  if (cells.size() >= 8 && parse_count(cells[3]) && parse_count(cells[4]) && is_strand(cells[6])) {
    return describe({"", "a GTF or GFF annotation", build_graphs});
  }
  if (cells.size() >= 3 && cells[0] == "S" && is_sequence(cells[2])) return describe(gfa);
  if (cells.size() >= 5 && cells[0] == "L" && is_strand(cells[2]) && is_strand(cells[4]))
    return describe(gfa);
  if (line.starts_with('>') && !is_digit(line.back()))
    return describe({"", "a FASTA file", build_graphs});
  return {};
}

}  // namespace mfd
