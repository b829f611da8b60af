#include "mfd/text/import/assembly.hpp"

#include <utility>

#include "mfd/core/model/node_tags.hpp"
#include "mfd/text/import/coverage.hpp"
#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/io/text_limits.hpp"

namespace mfd {

// A link may be given for both strands, so a graph within the limit can take twice the lines.
void Assembly::check_size() const {
  constexpr std::size_t most_faults = 1'000'000;
  if (segments.size() + links.size() > 2 * max_edges)
    throw FileError("the file passes the limit of " + std::to_string(2 * max_edges) +
                    " segments and links; split it");
  if (faults_ > most_faults)
    throw FileError("over a million lines cannot be read; the last is line " +
                    std::to_string(remarks.back().line) + ": " + remarks.back().text);
}

NodeId Assembly::find_or_add(std::string_view name, std::uint64_t line, bool is_kept) {
  if (const NodeId known = ids.find(name); known != none) return known;
  segments.push_back({.line = static_cast<std::uint32_t>(line)});
  check_size();
  return ids.find_or_add(is_kept ? name : file->own(std::string(name)));
}

void Assembly::add_link(Link link, Coverage coverage) {
  if (!coverage.text.empty()) {
    link.coverage = static_cast<std::uint32_t>(link_coverages.size());
    link_coverages.push_back(coverage);
  }
  links.push_back(link);
  check_size();
}

void Assembly::fail(NodeId segment, std::uint64_t line, std::string text) {
  remarks.push_back({segment, line, std::move(text)});
  ++faults_;
  check_size();
}

void Assembly::warn(NodeId segment, std::uint64_t line, const std::string& text) {
  // Each text is shown once, so further warnings would add nothing.
  constexpr std::size_t most = 100'000;
  if (remarks.size() < most) remarks.push_back({segment, line, text, false});
}

void Assembly::define(NodeId id, std::string_view bases, std::span<const std::string_view> tags,
                      const ImportOptions& options, std::uint64_t line) {
  Segment& segment = segments[id];
  if (std::exchange(segment.is_defined, true))
    throw InvalidGraph(describe(id) + " is defined twice; keep one");
  segment.line = static_cast<std::uint32_t>(line);
  if (bases.size() > max_bases) throw InvalidGraph(describe(id) + too_many_bases);
  if (bases != "*") {
    if (!bases.empty() && !is_sequence(bases))
      throw InvalidGraph(describe(id) + " has " + quoted_excerpt(bases) +
                         " for its sequence; give letters");
    segment.length = static_cast<std::uint32_t>(bases.size());
    segment.bases = bases;
  }
  if (const auto text = find_tag(tags, "LN")) {
    const std::uint64_t length = parse_count(*text).value_or(none);
    if (length >= none || (segment.length != none && length != segment.length))
      throw InvalidGraph(describe(id) + " does not have the length " + quoted_excerpt(*text) +
                         "; the file may be cut short");
    segment.length = static_cast<std::uint32_t>(length);
  }
  segment.coverage = read_coverage(tags, options);
  if (segment.coverage.text.empty() && other_tags.empty()) other_tags = list_numeric_tags(tags);
  if (segment.coverage.unit && segment.length == none)
    throw InvalidGraph(describe(id) +
                       " has a count, but no length to divide it by; give its sequence or LN");
  if (segment.coverage.unit && segment.length == 0) segment.coverage = {};
}

std::optional<std::string_view> find_tag(std::span<const std::string_view> tags,
                                         std::string_view key) {
  for (const std::string_view tag : tags) {
    if (is_tag(tag) && tag.starts_with(key)) return tag.substr(5);
  }
  return {};
}

}  // namespace mfd
