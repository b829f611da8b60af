// Unitigs as bcalm, Minia, GGCAT and Logan write them: FASTA with headers such as
// `>0 LN:i:84 KC:i:11824 km:f:492.7 L:+:128:-` or `>RUN_0 ka:f:5.2 L:+:128:-`.

#include <algorithm>
#include <cmath>
#include <map>

#include "mfd/text/import/assembly.hpp"
#include "mfd/text/import/coverage.hpp"
#include "mfd/text/import/fasta_reader.hpp"
#include "mfd/text/import/overlaps.hpp"

namespace mfd {
namespace {

class UnitigReader {
 public:
  UnitigReader(ImportedFile file, const ImportOptions& options)
      : assembly_(std::move(file)), options_(options) {}

  Assembly read(LineReader& lines) && {
    read_fasta_entries(lines,
                       [this](const std::string& header, std::string bases, std::uint64_t line) {
                         read_entry(header, std::move(bases), line);
                       });
    const auto most_voted = std::ranges::max_element(votes_, {}, &Votes::value_type::second);
    find_de_bruijn_overlaps(assembly_,
                            votes_.empty() ? std::nullopt : std::optional(most_voted->first));
    const auto is_count = [](const Assembly::Segment& segment) {
      return segment.coverage.unit == CountUnit::kmers;
    };
    if (assembly_.usual_overlap == 0 && assembly_.links.empty() &&
        std::ranges::any_of(assembly_.segments, is_count))
      assembly_.file->warn(
          "no link shows k, so KC is divided by the whole length, and the depths are too low");
    return std::move(assembly_);
  }

 private:
  /// How many unitigs speak for each overlap.
  using Votes = std::map<std::uint32_t, std::size_t>;

  void read_entry(const std::string& header, std::string bases, std::uint64_t line) {
    std::forward_list<std::string> quoted;
    split_fields(header, ' ', fields_, quoted);
    if (fields_.empty() || header.find('"') != npos || is_tag(fields_[0]))
      return assembly_.strays.add(
          {line,
           quoted_excerpt('>' + header) + " is no header of a unitig; start it with its number"});
    const NodeId id = assembly_.find_or_add(fields_[0], line);
    try {
      read_links(id, line);
      add_up_count_list(fields_, quoted);
      const auto length = static_cast<double>(bases.size());
      if (bases.empty() && !find_tag(fields_, "LN"))
        throw InvalidGraph(assembly_.describe(id) + " has no sequence; the file may be cut short");
      assembly_.define(id, assembly_.file->own(std::move(bases)), fields_, options_, line);
      std::string_view& coverage = assembly_.segments[id].coverage.text;
      if (!coverage.empty()) coverage = assembly_.file->own(std::string(coverage));
      vote(length);
    } catch (const InvalidGraph& fault) {
      assembly_.segments[id].coverage = {};
      assembly_.fail(id, line, fault.what());
    }
  }

  /// Logan puts the run's name before each number, but not in the links.
  void read_links(NodeId id, std::uint64_t line) {
    const std::string prefix(fields_[0].substr(0, fields_[0].rfind('_') + 1));
    for (const std::string_view link : std::span(fields_).subspan(1)) {
      if (!link.starts_with("L:")) continue;
      const bool is_whole = link.size() > 6 &&
                            (link.starts_with("L:+:") || link.starts_with("L:-:")) &&
                            (link.ends_with(":+") || link.ends_with(":-"));
      if (!is_whole) throw InvalidGraph(quoted_excerpt(link) + " is no link, such as L:+:7:-");
      const std::string name(link.substr(4, link.size() - 6));
      const NodeId head = assembly_.find_or_add(parse_count(name) ? prefix + name : name, line);
      assembly_.add_link({{id, link[2] == '-'},
                          {head, link.back() == '-'},
                          none,
                          none,
                          static_cast<std::uint32_t>(line)},
                         {});
    }
  }

  /// The sum over the mean counts the k-mers, though the mean is rounded.
  void vote(double length) {
    const double sum = parse_real(find_tag(fields_, "KC").value_or("")).value_or(0);
    const double mean =
        parse_real(find_tag(fields_, "km").value_or(find_tag(fields_, "KM").value_or("")))
            .value_or(0);
    if (mean > 0 && sum > 0 && sum / mean < length) ++votes_[std::lround(length - sum / mean)];
  }

  Assembly assembly_;
  const ImportOptions& options_;
  Votes votes_;
  Fields fields_;
};

}  // namespace

Assembly read_unitigs(LineReader& lines, ImportedFile file, const ImportOptions& options) {
  return UnitigReader(std::move(file), options).read(lines);
}

}  // namespace mfd
