// bcalm's unitigs: FASTA with headers such as `>0 LN:i:84 KC:i:11824 km:f:492.7 L:+:128:-`.

#include <cmath>
#include <map>

#include "mfd/io/number.hpp"
#include "mfd/read/assembly.hpp"
#include "mfd/record/node_tags.hpp"

namespace mfd {
namespace {

/// How many unitigs speak for each overlap.
using Votes = std::map<std::uint64_t, std::size_t>;

void read_unitig(Assembly& assembly, NodeId id, const Fields& header, std::string bases,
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
  const auto length = static_cast<double>(bases.size());
  assembly.define(id, std::move(bases), header, options, line);
  // The sum over the mean counts the k-mers.
  const double sum = parse_real(find_tag(header, "KC").value_or("")).value_or(0);
  const double mean =
      parse_real(find_tag(header, "km").value_or(find_tag(header, "KM").value_or(""))).value_or(0);
  if (mean > 0 && sum / mean < length) ++votes[std::llround(length - sum / mean)];
}

bool overlaps_by(const Assembly& assembly, const Assembly::Link& link, std::uint64_t overlap) {
  const std::string_view tail = assembly.segments[link.tail.segment].bases;
  const std::string_view head = assembly.segments[link.head.segment].bases;
  if (tail.empty() || head.empty()) return true;  // its fault is named elsewhere
  const auto end_of = [&](std::string_view bases, bool is_reverse, bool is_last) {
    bases = bases.substr(is_reverse != is_last ? bases.size() - overlap : 0, overlap);
    return is_reverse ? reverse_complement(bases) : std::string(bases);
  };
  return overlap < std::min(tail.size(), head.size()) &&
         end_of(tail, link.tail.is_reverse, true) == end_of(head, link.head.is_reverse, false);
}

/// The file does not state k. It is what the tags say, if most links bear that out, and else the
/// longest overlap that they do.
std::uint64_t find_overlap(const Assembly& assembly, const Votes& votes) {
  constexpr std::size_t sample = 100;
  constexpr std::uint64_t longest = 1024;
  const auto links = std::span(assembly.links).first(std::min(assembly.links.size(), sample));
  const auto holds = [&](std::uint64_t overlap) {
    const auto fits = [&](const Assembly::Link& link) {
      return overlaps_by(assembly, link, overlap);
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
    if (assembly.usual_overlap > 0 && overlaps_by(assembly, link, assembly.usual_overlap)) continue;
    assembly.remarks.push_back({link.tail.segment, link.line,
                                "it does not overlap unitig " +
                                    quoted_excerpt(assembly.segments[link.head.segment].name) +
                                    " by k - 1 bases; give bcalm's file as it was written"});
  }
  return assembly;
}

}  // namespace mfd
