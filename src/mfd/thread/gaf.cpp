#include "mfd/thread/gaf.hpp"

#include <algorithm>

#include "mfd/io/byte_reader.hpp"

namespace mfd {
namespace {

enum Column : std::uint8_t {
  strand = 4,
  path,
  path_length,
  path_start,
  path_end,
  mapping_quality = 11,
  first_tag
};

}  // namespace

void GafParser::add_names(const InputGraph& graph, SegmentId first) {
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    std::string_view name = graph.names[node];
    if (const SegmentGraph::Segment& segment = graph_[first + node]; segment.mirror != none) {
      if (segment.is_reversed) continue;
      if (name.ends_with('+')) name.remove_suffix(1);
    }
    const auto [entry, is_new] = ids_.try_emplace(std::string(name), first + node);
    if (!is_new) entry->second = none;
  }
}

/// `>a<b` is a forward and b reversed, and a bare name is that segment forward.
bool GafParser::read_path(std::string_view path) {
  steps_.clear();
  while (!path.empty()) {
    const bool is_reverse = path.front() == '<';
    if (is_reverse || path.front() == '>') path.remove_prefix(1);
    const std::string name(path.substr(0, path.find_first_of("<>")));
    path.remove_prefix(name.size());
    if (name.empty()) throw FileError("a step of the path has no name");
    const auto found = ids_.find(name);
    if (found == ids_.end()) {
      if (unknown_name_.empty()) unknown_name_ = name;
      return false;
    }
    if (found->second == none)
      throw FileError("several graphs have the segment " + quoted_excerpt(name) +
                      "; thread them one at a time");
    const SegmentId mirror = graph_[found->second].mirror;
    const SegmentId id = is_reverse && mirror != none ? mirror : found->second;
    steps_.push_back({id, is_reverse == graph_[id].is_reversed});
  }
  return !steps_.empty();
}

bool GafParser::parse(std::string_view line, Alignment& alignment) {
  if (trim(line).empty()) return false;
  fields_.clear();
  for (std::size_t at = 0; at <= line.size(); at += fields_.back().size() + 1)
    fields_.push_back(line.substr(at, line.find('\t', at) - at));
  const bool is_gaf = fields_.size() >= first_tag && parse_count(fields_[1]) &&
                      is_among(fields_[strand], "|+|-|*|") && !fields_[path].empty();
  if (!is_gaf && (line.starts_with('@') || line.starts_with('#'))) return false;
  if (!is_gaf)
    throw FileError(
        "it lacks GAF's twelve columns, with tabs between them; the file may be cut short, or of "
        "another format");
  if (has_tag("tp:A:S")) return false;
  alignment = {};
  // A quality of 0 says that the read fits elsewhere as well.
  if (fields_[path] == "*" || fields_[mapping_quality] == "0" || !read_path(fields_[path]))
    return true;
  const bool is_forward = steps_.front().is_forward;
  if (std::ranges::count(steps_, !is_forward, &Step::is_forward) > 0) return true;
  std::vector<SegmentId> segments;
  for (const Step& step : steps_) segments.push_back(step.segment);
  if (!is_forward) std::ranges::reverse(segments);
  const auto are_apart = [&](SegmentId tail, SegmentId head) { return !are_linked(tail, head); };
  if (std::ranges::adjacent_find(segments, are_apart) != segments.end()) return true;
  alignment.segments = std::move(segments);
  alignment.is_reverse = (fields_[strand] == "-") == is_forward;
  find_first_base(alignment);
  return true;
}

bool GafParser::has_tag(std::string_view start) const {
  return std::any_of(fields_.begin() + first_tag, fields_.end(),
                     [&](std::string_view tag) { return tag.starts_with(start); });
}

// The aligner knew only one copy of a terminal repeat.
bool GafParser::are_linked(SegmentId tail, SegmentId head) const {
  return graph_[head].has_copy ||
         std::ranges::count(graph_[tail].links, head, &SegmentGraph::Link::head) > 0;
}

void GafParser::find_first_base(Alignment& alignment) const {
  const auto length = parse_count(fields_[path_length]);
  const auto start = parse_count(fields_[path_start]);
  const auto end = parse_count(fields_[path_end]);
  if (!length || !start || !end || *start > *end || *end > *length) return;
  // The bases of the path that lie before the read's first.
  const bool runs_against_path = fields_[strand] == "-";
  const std::uint64_t before = runs_against_path ? *length - *end : *start;
  const SegmentId first = (runs_against_path ? steps_.back() : steps_.front()).segment;
  if (before < graph_[first].length)
    alignment.first_base = {
        first, static_cast<std::uint32_t>(alignment.is_reverse ? graph_[first].length - 1 - before
                                                               : before)};
}

void GafParser::read(LineReader& lines, ReadTally& tally, const std::function<void()>& progress) {
  Alignment alignment;
  std::optional<Alignment> first_mate;
  std::string mates_name;
  while (const std::optional<std::string_view> line = lines.next()) {
    try {
      if (!parse(*line, alignment)) continue;
    } catch (const FileError& error) {
      throw FileError("line " + std::to_string(lines.number()) + ": " + error.what());
    }
    if (lines.number() % 4096 == 0) progress();
    if (first_mate && has_tag("fp:Z:" + mates_name)) {
      tally.add(*first_mate, alignment);
      first_mate.reset();
      continue;
    }
    if (first_mate) tally.add(*first_mate);
    first_mate = has_tag("fn:Z:") ? std::optional(alignment) : std::nullopt;
    first_mate ? void(mates_name = fields_.front()) : tally.add(alignment);
  }
  if (first_mate) tally.add(*first_mate);
}

}  // namespace mfd
