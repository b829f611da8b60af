// bcalm's unitigs: FASTA with headers such as `>0 LN:i:84 KC:i:11824 km:f:492.7 L:+:128:-`.

#include <cmath>
#include <map>

#include "mfd/io/number.hpp"
#include "mfd/read/assembly.hpp"

namespace mfd {
namespace {

/// How many unitigs speak for each overlap.
using Votes = std::map<std::uint64_t, std::size_t>;

void read_unitig(Assembly& assembly, NodeId id, Fields header, std::string bases,
                 const ImportOptions& options, std::uint64_t line, Votes& votes) {
  for (const std::string_view link : std::span(header).subspan(1)) {
    if (!link.starts_with("L:")) continue;
    const bool is_whole = link.size() > 6 &&
                          (link.starts_with("L:+:") || link.starts_with("L:-:")) &&
                          (link.ends_with(":+") || link.ends_with(":-"));
    if (!is_whole) throw InvalidGraph(quoted_excerpt(link) + " is no link, such as L:+:7:-");
    const NodeId head = assembly.find_or_add(link.substr(4, link.size() - 6), line);
    assembly.links.push_back({{id, link[2] == '-'}, {head, link.back() == '-'}, 0, 0, {}, line});
  }
  // With -all-abundance-counts, `ab:Z:` opens a list with a count for each k-mer.
  const auto is_list = [](std::string_view tag) { return tag.starts_with("ab:Z:"); };
  if (auto count = std::find_if(header.begin() + 1, header.end(), is_list); count != header.end()) {
    count->remove_prefix(5);
    std::uint64_t sum = 0;
    std::uint64_t kmers = 0;
    for (; count != header.end() && parse_count(*count).value_or(none) < none; ++count, ++kmers)
      sum += parse_count(*count).value_or(0);
    if (kmers > 0) {
      header.push_back(assembly.made_tags.emplace_front("KC:i:" + std::to_string(sum)));
      header.push_back(assembly.made_tags.emplace_front(
          "km:f:" + std::to_string(static_cast<double>(sum) / static_cast<double>(kmers))));
    }
  }
  const auto length = static_cast<double>(bases.size());
  assembly.define(id, std::move(bases), header, options, line);
  // The sum over the mean counts the k-mers.
  const double sum = parse_real(find_tag(header, "KC").value_or("")).value_or(0);
  const double mean =
      parse_real(find_tag(header, "km").value_or(find_tag(header, "KM").value_or(""))).value_or(0);
  if (mean > 0 && sum / mean < length) ++votes[std::llround(length - sum / mean)];
}

/// The file does not state k. It is what the tags say, if most links bear that out, and else the
/// longest overlap that they do.
std::uint64_t find_overlap(const Assembly& assembly, const Votes& votes) {
  constexpr std::size_t sample = 100;
  constexpr std::uint64_t longest = 1024;
  const auto links = std::span(assembly.links).first(std::min(assembly.links.size(), sample));
  const auto holds = [&](std::uint64_t overlap) {
    const auto fits = [&](const Assembly::Link& link) {
      return assembly.overlaps_by(link, overlap);
    };
    return 2 * static_cast<std::size_t>(std::ranges::count_if(links, fits)) > links.size();
  };
  std::uint64_t overlap =
      votes.empty() ? 0 : std::ranges::max_element(votes, {}, &Votes::value_type::second)->first;
  if (links.empty() || (overlap > 0 && holds(overlap))) return overlap;
  for (overlap = longest; overlap > 0 && !holds(overlap);) --overlap;
  return overlap;
}

}  // namespace

Assembly read_bcalm(std::string_view text, const ImportOptions& options) {
  Assembly assembly;
  Votes votes;
  Fields header;
  std::forward_list<std::string> quoted;
  for (std::uint64_t next_line = 1; !text.empty();) {
    const std::uint64_t line = next_line++;
    const std::string_view content = line_content(take_line(text));
    if (!content.starts_with('>')) continue;
    std::string bases;
    for (; !text.empty() && !text.starts_with('>'); ++next_line) bases += trim(take_line(text));
    split_fields(content.substr(1), ' ', header, quoted);
    if (header.empty() || content.find('"') != npos || header[0].starts_with("LN:")) {
      assembly.strays.add({{}, line}, quoted_excerpt(content) +
                                          " is no header of a unitig; start it with its number");
      continue;
    }
    const NodeId id = assembly.find_or_add(header[0], line);
    try {
      read_unitig(assembly, id, header, std::move(bases), options, line, votes);
    } catch (const InvalidGraph& fault) {
      assembly.remarks.push_back({id, line, fault.what()});
    }
  }
  assembly.usual_overlap = find_overlap(assembly, votes);
  for (Assembly::Link& link : assembly.links) {
    link.tail_overlap = link.head_overlap = assembly.usual_overlap;
    if (assembly.usual_overlap > 0 && assembly.overlaps_by(link, assembly.usual_overlap)) continue;
    assembly.remarks.push_back({link.tail.segment, link.line,
                                "it does not overlap unitig " +
                                    quoted_excerpt(assembly.segments[link.head.segment].name) +
                                    " by k - 1 bases; give bcalm's file as it was written"});
  }
  return assembly;
}

}  // namespace mfd
