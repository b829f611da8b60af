// FASTG as SPAdes and MEGAHIT write it: each strand of a segment is a FASTA entry, with a header
// such as `>EDGE_1_length_80_cov_7.5':EDGE_2_length_60_cov_5',EDGE_3_length_60_cov_2.5;`. A prime
// marks the reverse strand, and after the colon come the strands that follow.

#include "mfd/core/model/node_tags.hpp"
#include "mfd/text/import/assembly.hpp"
#include "mfd/text/import/fasta_reader.hpp"
#include "mfd/text/import/overlaps.hpp"

namespace mfd {
namespace {

/// What follows the key in a name, up to the next `_`; empty without the key.
std::string_view part_after(std::string_view name, std::string_view key) {
  const std::size_t at = name.find(key);
  if (at == npos) return {};
  name.remove_prefix(at + key.size());
  return name.substr(0, name.find('_'));
}

struct StrandName {
  explicit StrandName(std::string_view text)
      : is_reverse(text.ends_with('\'')),
        whole(text.substr(0, text.size() - (is_reverse ? 1 : 0))) {}

  /// The segment's number, by which the same programs' GFA files and Bandage know it.
  std::string_view segment() const {
    const bool is_usual = (whole.starts_with("EDGE_") || whole.starts_with("NODE_")) &&
                          whole.find("_length_") != npos;
    return is_usual && whole.find("_length_") > 5 ? whole.substr(5, whole.find("_length_") - 5)
                                                  : whole;
  }

  bool is_reverse;
  std::string_view whole;
};

class FastgReader {
 public:
  FastgReader(ImportedFile file, const ImportOptions& options)
      : assembly_(std::move(file)), options_(options) {}

  Assembly read(LineReader& lines) && {
    read_fasta_entries(lines,
                       [this](const std::string& header, std::string bases, std::uint64_t line) {
                         read_entry(header, std::move(bases), line);
                       });
    find_de_bruijn_overlaps(assembly_, {});
    return std::move(assembly_);
  }

 private:
  void read_entry(std::string_view header, std::string bases, std::uint64_t line) {
    const std::size_t colon = std::min(header.find(':'), header.size());
    const StrandName own(header.substr(0, colon));
    if (own.whole.empty())
      return assembly_.strays.add(
          {line, "a header has no name; give the assembler's file as it was written"});
    const NodeId id = assembly_.find_or_add(own.segment(), line);
    try {
      for (std::string_view rest = header.substr(colon); rest.size() > 1;) {
        const std::string_view text = rest.substr(1, rest.find(',', 1) - 1);
        rest.remove_prefix(text.size() + 1);
        const StrandName next(text);
        if (next.whole.empty())
          throw InvalidGraph("a link of " + assembly_.describe(id) + " has no name");
        assembly_.add_link({{id, own.is_reverse},
                            {assembly_.find_or_add(next.segment(), line), next.is_reverse},
                            none,
                            none,
                            static_cast<std::uint32_t>(line)},
                           {});
      }
      define(id, own, own.is_reverse ? reverse_complement(bases) : std::move(bases), line);
    } catch (const InvalidGraph& fault) {
      assembly_.fail(id, line, fault.what());
    }
  }

  void define(NodeId id, const StrandName& name, std::string bases, std::uint64_t line) {
    strands_seen_.resize(assembly_.segments.size());
    const std::uint8_t strand = name.is_reverse ? 2 : 1;
    const std::uint8_t seen = std::exchange(strands_seen_[id], strands_seen_[id] | strand);
    if (seen != 0 && (seen & strand) == 0) {
      if (lower_case(bases) == lower_case(assembly_.segments[id].bases)) return;
      throw InvalidGraph("the two strands of " + assembly_.describe(id) +
                         " differ; the file may be cut short");
    }
    Fields tags;
    for (const auto& [key, tag] : {std::pair("_length_", "LN:i:"), std::pair("_cov_", "DP:f:")}) {
      if (const std::string_view value = part_after(name.whole, key); !value.empty())
        tags.push_back(assembly_.file->own(tag + std::string(value)));
    }
    assembly_.define(id, assembly_.file->own(std::move(bases)), tags, options_, line);
  }

  Assembly assembly_;
  const ImportOptions& options_;
  /// For each segment, a bit for each strand that has had its entry.
  Flags strands_seen_;
};

}  // namespace

Assembly read_fastg(LineReader& lines, ImportedFile file, const ImportOptions& options) {
  return FastgReader(std::move(file), options).read(lines);
}

}  // namespace mfd
