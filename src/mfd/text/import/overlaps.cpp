#include "mfd/text/import/overlaps.hpp"

#include <algorithm>

#include "mfd/core/model/node_tags.hpp"

namespace mfd {
namespace {

using Link = Assembly::Link;

bool has_sequences(const Assembly& assembly, const Link& link) {
  return !assembly.segments[link.tail.segment].bases.empty() &&
         !assembly.segments[link.head.segment].bases.empty();
}

/// The first hundred links with sequences for which `is_wanted` holds.
template <typename Wanted>
std::vector<Link> sample_links(const Assembly& assembly, const Wanted& is_wanted) {
  std::vector<Link> sample;
  for (auto link = assembly.links.begin(); link != assembly.links.end() && sample.size() < 100;
       ++link) {
    if (has_sequences(assembly, *link) && is_wanted(*link)) sample.push_back(*link);
  }
  return sample;
}

/// The overlap that the sequences of most links confirm, or 0. It must be shorter than the longer
/// segment, since any segment matches itself in full.
std::uint32_t common_overlap(const Assembly& assembly, const std::vector<Link>& links,
                             std::optional<std::uint32_t> hint) {
  constexpr std::uint32_t longest = 1024;
  const auto distance = [&](std::uint32_t overlap) {
    return std::abs(std::int64_t{overlap} - hint.value_or(longest));
  };
  std::uint32_t best = 0;
  const auto consider = [&](std::uint32_t overlap) {
    const auto fits = [&](const Link& link) {
      return overlap < std::max(assembly.segments[link.tail.segment].length,
                                assembly.segments[link.head.segment].length) &&
             overlaps_by(assembly, link, overlap);
    };
    if ((best == 0 || distance(overlap) < distance(best)) &&
        2 * static_cast<std::size_t>(std::ranges::count_if(links, fits)) > links.size())
      best = overlap;
  };
  if (hint > longest) consider(*hint);
  for (std::uint32_t overlap = longest; overlap > 0; --overlap) consider(overlap);
  return best;
}

}  // namespace

bool overlaps_by(const Assembly& assembly, const Link& link, std::uint32_t overlap) {
  if (!has_sequences(assembly, link)) return true;
  const std::string_view tail = assembly.segments[link.tail.segment].bases;
  const std::string_view head = assembly.segments[link.head.segment].bases;
  if (overlap > std::min(tail.size(), head.size())) return false;
  const auto base_at = [](std::string_view bases, bool is_reverse, std::size_t at) {
    return (is_reverse ? complement(bases[bases.size() - 1 - at]) : bases[at]) | 0x20;
  };
  for (std::size_t at = 0; at < overlap; ++at) {
    if (base_at(tail, link.tail.is_reverse, tail.size() - overlap + at) !=
        base_at(head, link.head.is_reverse, at))
      return false;
  }
  return true;
}

void find_de_bruijn_overlaps(Assembly& assembly, std::optional<std::uint32_t> hint) {
  const std::vector<Link> sample = sample_links(assembly, [](const Link&) { return true; });
  const std::uint32_t overlap = assembly.usual_overlap =
      sample.empty() ? hint.value_or(0) : common_overlap(assembly, sample, hint);
  Flags is_refused(assembly.segments.size());
  for (Link& link : assembly.links) {
    link.tail_overlap = link.head_overlap = overlap;
    if (!has_sequences(assembly, link) || (overlap > 0 && overlaps_by(assembly, link, overlap)) ||
        std::exchange(is_refused[link.tail.segment], 1) != 0)
      continue;
    assembly.fail(
        link.tail.segment, link.line,
        "it does not overlap " + assembly.describe(link.head.segment) +
            " as a de Bruijn graph's segments do; give the assembler's file as it was written");
  }
}

void check_stated_overlaps(Assembly& assembly) {
  const auto is_open = [](const Link& link) { return link.head_overlap == none; };
  const auto is_refuted = [&](const Link& link) {
    return link.head_overlap == link.tail_overlap &&
           !overlaps_by(assembly, link, link.head_overlap);
  };
  const std::vector<Link> sample =
      sample_links(assembly, [&](const Link& link) { return link.head_overlap > 0; });
  std::uint32_t common = 0;
  if (std::ranges::any_of(sample, is_open) ||
      2 * static_cast<std::size_t>(std::ranges::count_if(sample, is_refuted)) > sample.size())
    common = common_overlap(assembly, sample, {});
  // A shorter overlap could match by chance. Many matching links do not rule that out, because the
  // links at one junction all compare the same bases.
  constexpr std::uint32_t least_reliable_overlap = 8;
  if (common < least_reliable_overlap) common = 0;

  std::vector<std::uint32_t> overlaps{0};
  bool has_used_common = false;
  for (Link& link : assembly.links) {
    if (common > 0 && has_sequences(assembly, link) && (is_open(link) || is_refuted(link)) &&
        overlaps_by(assembly, link, common)) {
      link.tail_overlap = link.head_overlap = common;
      has_used_common = true;
    } else if (is_open(link)) {
      link.tail_overlap = link.head_overlap = 0;
      assembly.warn(link.tail.segment, link.line, "overlaps that are given as * are taken as 0");
    }
    overlaps.push_back(link.head_overlap);
  }
  if (has_used_common)
    assembly.file->warn("overlaps that are missing or wrong are taken as " +
                        std::to_string(common) + " bases, as the sequences show");
  std::ranges::sort(overlaps);
  assembly.usual_overlap = overlaps[overlaps.size() / 2];
}

}  // namespace mfd
