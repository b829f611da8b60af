#include "mfd/read/assembly.hpp"

#include "mfd/io/number.hpp"
#include "mfd/record/node_tags.hpp"

namespace mfd {

NodeId Assembly::find_or_add(std::string_view name, std::uint64_t line) {
  const auto [entry, is_new] = ids.try_emplace(name, segments.size());
  if (is_new) segments.push_back({name, line});
  return entry->second;
}

void Assembly::define(NodeId id, std::string bases, std::span<const std::string_view> tags,
                      const ImportOptions& options, std::uint64_t line) {
  Segment& segment = segments[id];
  const std::string subject = "segment " + quoted_excerpt(segment.name);
  if (std::exchange(segment.is_defined, true))
    throw InvalidGraph(subject + " is defined twice; keep one");
  segment.line = line;
  if (bases != "*") {
    if (!is_sequence(bases))
      throw InvalidGraph(subject + " has " + quoted_excerpt(bases) +
                         " for its sequence; give letters");
    segment.length = bases.size();
    segment.bases = std::move(bases);
  }
  if (const auto text = find_tag(tags, "LN")) {
    const auto length = parse_count(*text);
    if (!length || *length >= none || *length != segment.length.value_or(*length))
      throw InvalidGraph(subject + " does not have the length " + quoted_excerpt(*text) +
                         "; the file may be cut short");
    segment.length = length;
  }
  segment.coverage = read_coverage(tags, options);
  if (!segment.coverage.text.empty() && segment.coverage.per != Coverage::Per::nothing &&
      segment.length.value_or(0) == 0)
    throw InvalidGraph(subject +
                       " has a count, but no length to divide it by; give its sequence or LN");
}

bool Assembly::overlaps_by(const Link& link, std::uint64_t overlap) const {
  const std::string_view tail = segments[link.tail.segment].bases;
  const std::string_view head = segments[link.head.segment].bases;
  if (tail.empty() || head.empty()) return true;
  const auto end_of = [&](std::string_view bases, bool is_reverse, bool is_last) {
    bases = bases.substr(is_reverse != is_last ? bases.size() - overlap : 0, overlap);
    return lower_case(is_reverse ? reverse_complement(bases) : std::string(bases));
  };
  return overlap <= std::min(tail.size(), head.size()) &&
         end_of(tail, link.tail.is_reverse, true) == end_of(head, link.head.is_reverse, false);
}

std::optional<std::string_view> find_tag(std::span<const std::string_view> tags,
                                         std::string_view key) {
  for (const std::string_view tag : tags) {
    if (tag.size() >= 5 && tag.starts_with(key) && tag[2] == ':' && tag[4] == ':')
      return tag.substr(5);
  }
  return {};
}

Assembly::Coverage read_coverage(std::span<const std::string_view> tags,
                                 const ImportOptions& options) {
  using Per = Assembly::Coverage::Per;
  constexpr std::array<std::string_view, 7> usual{"DP", "dp", "km", "KM", "KC", "RC", "FC"};
  const std::string_view named = options.coverage_tag;
  for (const std::string_view key :
       named.empty() ? usual : std::span<const std::string_view>(&named, 1)) {
    const std::optional<std::string_view> text = find_tag(tags, key);
    if (!text) continue;
    const std::optional<Number> number = Number::parse(*text);
    if (!number || number->is_negative() || text->find(',') != npos)
      throw InvalidGraph("tag " + std::string(key) + " has " + quoted_excerpt(*text) +
                         ", which is no coverage; give a number, 0 or more");
    return {*text, key == "KC"                  ? Per::kmers
                   : key == "RC" || key == "FC" ? Per::bases
                                                : Per::nothing};
  }
  return {};
}

}  // namespace mfd
