// From an assembler's graph, with both strands of each segment, to one strand of each component.

#include <charconv>
#include <map>
#include <set>

#include "mfd/io/byte_reader.hpp"
#include "mfd/io/number.hpp"
#include "mfd/read/assembly.hpp"
#include "mfd/read/circles.hpp"
#include "mfd/record/node_tags.hpp"

namespace mfd {
namespace {

using Per = Assembly::Coverage::Per;

struct Component {
  /// In the file's order.
  NodeList segments;
  std::vector<const Assembly::Link*> links;
  std::vector<const Assembly::Path*> paths;
  std::vector<const Assembly::Remark*> remarks;
};

class StrandSeparator {
 public:
  StrandSeparator(const Assembly& assembly, const ImportOptions& options)
      : assembly_(assembly), options_(options), sides_(assembly.segments.size()) {}

  /// Gives each segment the strand that its links agree with, where there is one.
  std::vector<Component> find_components();
  void fill(Draft& draft, const Component& component);

 private:
  struct Side {
    std::uint32_t component = none;
    NodeId node = 0;
    bool is_reverse = false;
  };
  /// By the nodes of one component.
  using Links = std::map<std::pair<NodeId, NodeId>, Assembly::Link>;

  bool is_kept(Assembly::Strand strand) const {
    return sides_[strand.segment].is_reverse == strand.is_reverse;
  }
  NodeId node_of(Assembly::Strand strand) const { return sides_[strand.segment].node; }
  std::string describe(NodeId segment) const {
    return "segment " + quoted_excerpt(assembly_.segments[segment].name);
  }

  void prefer_forward(const Component& component);
  std::string depth_of(const Assembly::Segment& segment) const;
  void check(Draft& draft, const Component& component) const;
  Links kept_links(Draft& draft, const Component& component) const;
  void add_nodes(Draft& draft, const Component& component, const Digraph& graph, const Links& links,
                 const Opening& opening) const;
  void add_subpaths(Draft& draft, const Component& component, const Digraph& graph,
                    const Opening& opening) const;

  const Assembly& assembly_;
  const ImportOptions& options_;
  std::vector<Side> sides_;
};

std::vector<Component> StrandSeparator::find_components() {
  std::vector<Edge> edges;
  for (const Assembly::Link& link : assembly_.links)
    edges.push_back({link.tail.segment, link.head.segment, 0, 0});
  const Digraph graph(static_cast<NodeId>(sides_.size()), std::move(edges));
  std::vector<Component> components;
  for (NodeId first = 0; first < sides_.size(); ++first) {
    if (sides_[first].component != none) continue;
    sides_[first].component = static_cast<std::uint32_t>(components.size());
    NodeList& reached = components.emplace_back().segments = {first};
    for (std::size_t at = 0; at < reached.size(); ++at) {
      const Side side = sides_[reached[at]];
      for (const EdgeId id : graph.incident(reached[at])) {
        const Assembly::Link& link = assembly_.links[id];
        const NodeId other = link.tail.segment ^ link.head.segment ^ reached[at];
        if (sides_[other].component != none) continue;
        sides_[other] = {side.component, 0,
                         side.is_reverse != (link.tail.is_reverse != link.head.is_reverse)};
        reached.push_back(other);
      }
    }
    std::ranges::sort(reached, {},
                      [&](NodeId id) { return std::pair(assembly_.segments[id].line, id); });
    for (NodeId node = 0; node < reached.size(); ++node) sides_[reached[node]].node = node;
  }
  const auto of = [&](NodeId segment) -> Component& {
    return components[sides_[segment].component];
  };
  for (const Assembly::Link& link : assembly_.links) of(link.tail.segment).links.push_back(&link);
  for (const Assembly::Path& path : assembly_.paths)
    of(path.steps.front().segment).paths.push_back(&path);
  for (const Assembly::Remark& remark : assembly_.remarks)
    of(remark.segment).remarks.push_back(&remark);
  return components;
}

/// The strand that is kept is the one on which most bases read as in the file.
void StrandSeparator::prefer_forward(const Component& component) {
  std::int64_t forward = 0;
  for (const NodeId id : component.segments)
    forward += (sides_[id].is_reverse ? -1 : 1) *
               static_cast<std::int64_t>(assembly_.segments[id].length.value_or(1));
  if (forward >= 0) return;
  for (const NodeId id : component.segments) sides_[id].is_reverse = !sides_[id].is_reverse;
}

std::string StrandSeparator::depth_of(const Assembly::Segment& segment) const {
  const auto [text, per] = segment.coverage;
  if (text.empty() || per == Per::nothing) return std::string(text.empty() ? "*" : text);
  const std::uint64_t length = segment.length.value_or(1);
  const std::uint64_t shared =
      per == Per::kmers && assembly_.usual_overlap < length ? assembly_.usual_overlap : 0;
  const double depth =
      std::strtod(std::string(text).c_str(), nullptr) / static_cast<double>(length - shared);
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), std::min(depth, 1e30),
                                       std::chars_format::general, 6)
                             .ptr};
}

void StrandSeparator::check(Draft& draft, const Component& component) const {
  std::set<std::string_view> warnings;
  for (const Assembly::Remark* remark : component.remarks) {
    if (remark->is_fault) draft.fail({{}, remark->line}, remark->text);
    if (!remark->is_fault && warnings.insert(remark->text).second) draft.warn(remark->text);
  }
  for (const NodeId id : component.segments) {
    if (!assembly_.segments[id].is_defined)
      draft.fail({{}, assembly_.segments[id].line},
                 describe(id) + " is named, but never defined; the file may be cut short");
  }
}

/// A link may be given for either strand, or for both.
StrandSeparator::Links StrandSeparator::kept_links(Draft& draft, const Component& component) const {
  Links links;
  for (const Assembly::Link* given : component.links) {
    Assembly::Link link = *given;
    if (is_kept(link.tail) != is_kept(link.head)) {
      draft.fail(
          {{}, link.line},
          "the component joins its two strands, as at an inverted repeat, with the link from " +
              describe(link.tail.segment) + " to " + describe(link.head.segment) +
              "; remove the repeat, or use a larger k");
    }
    if (!is_kept(link.tail)) {
      std::swap(link.tail, link.head);
      std::swap(link.tail_overlap, link.head_overlap);
    }
    for (const auto& [strand, overlap] :
         {std::pair(link.tail, link.tail_overlap), std::pair(link.head, link.head_overlap)}) {
      if (overlap > assembly_.segments[strand.segment].length.value_or(none))
        draft.fail({{}, link.line},
                   "the overlap is longer than " + describe(strand.segment) + "; correct the link");
    }
    const auto [entry, is_new] = links.try_emplace({node_of(link.tail), node_of(link.head)}, link);
    if (!is_new && entry->second.head_overlap != link.head_overlap)
      draft.fail({{}, link.line}, "line " + std::to_string(entry->second.line) +
                                      " links the same segments with another overlap; keep one");
  }
  return links;
}

void StrandSeparator::add_nodes(Draft& draft, const Component& component, const Digraph& graph,
                                const Links& links, const Opening& opening) const {
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const Assembly::Segment& segment = assembly_.segments[component.segments[node]];
    const bool is_reverse = sides_[component.segments[node]].is_reverse;
    std::vector<std::string> fields{std::string(segment.name), depth_of(segment)};
    if (segment.length) fields.push_back(std::to_string(*segment.length));
    if (is_reverse) fields.emplace_back("reversed=yes");
    std::optional<std::uint64_t> usual;
    for (const EdgeId id : graph.in(node)) {
      const Assembly::Link& link = links.at({graph.edge(id).tail, node});
      const std::string bases = std::to_string(link.head_overlap);
      const std::string with_tail =
          bases + ':' + std::string(assembly_.segments[link.tail.segment].name);
      if (opening.is_cut[id] != 0) {
        fields.push_back("cut=" + with_tail);
      } else if (link.head_overlap != usual.value_or(0)) {
        fields.push_back("overlap=" + (usual ? with_tail : bases));
      }
      if (opening.is_cut[id] == 0 && !usual) usual = link.head_overlap;
    }
    if (!segment.bases.empty())
      fields.push_back("seq=" + (is_reverse ? reverse_complement(segment.bases) : segment.bases));
    draft.add(Section::nodes, {fields.begin(), fields.end()}, {{}, segment.line});
  }
}

void StrandSeparator::add_subpaths(Draft& draft, const Component& component, const Digraph& graph,
                                   const Opening& opening) const {
  const EdgeFinder finder(graph.edges());
  for (const Assembly::Path* path : component.paths) {
    std::vector<Assembly::Strand> steps = path->steps;
    const bool is_forward = is_kept(steps.front());
    const std::uint32_t own = sides_[steps.front().segment].component;
    if (!is_forward) std::ranges::reverse(steps);
    Fields names;
    for (std::size_t at = 0; at < steps.size(); ++at) {
      const bool is_last = at + 1 == steps.size();
      const auto onward = is_last ? std::span<const EdgeId>()
                                  : finder.between(node_of(steps[at]), node_of(steps[at + 1]));
      if (sides_[steps[at].segment].component != own || is_kept(steps[at]) != is_forward ||
          (!is_last && onward.empty()))
        return draft.fail({{}, path->line}, "the path takes a link at " +
                                                describe(steps[at].segment) +
                                                " that no L line has; correct or remove it");
      names.push_back(assembly_.segments[steps[at].segment].name);
      if (!is_last && opening.is_cut[onward.front()] == 0) continue;
      if (names.size() > 1) draft.add(Section::subpaths, names, {{}, path->line});
      names.clear();
    }
  }
}

void StrandSeparator::fill(Draft& draft, const Component& component) {
  prefer_forward(component);
  check(draft, component);
  const Links links = kept_links(draft, component);
  const auto segment_at = [&](NodeId node) -> const Assembly::Segment& {
    return assembly_.segments[component.segments[node]];
  };

  std::vector<Stretch> stretches;
  std::size_t unmeasured = 0;
  NodeId chosen = none;
  for (const NodeId id : component.segments) {
    const Assembly::Segment& segment = assembly_.segments[id];
    const std::uint64_t length = segment.length.value_or(1);
    stretches.push_back({static_cast<double>(length - std::min(length, assembly_.usual_overlap)),
                         parse_real(depth_of(segment)).value_or(1)});
    if (std::ranges::count(options_.openings, segment.name) > 0) chosen = sides_[id].node;
    unmeasured += segment.coverage.text.empty() ? 1 : 0;
  }
  std::vector<Edge> edges;
  for (const auto& [ends, link] : links) edges.push_back({ends.first, ends.second, 0, 1});
  const Digraph graph(static_cast<NodeId>(stretches.size()), std::move(edges));
  const Opening opening = open_circles(graph, stretches, chosen);

  EdgeId id = 0;
  bool has_link_weights = false;
  for (const auto& [ends, link] : links) {
    // A link's count is in other units than a segment's depth.
    const bool is_measured = !link.coverage.text.empty() &&
                             (link.coverage.per == Per::nothing || unmeasured == stretches.size());
    has_link_weights |= is_measured;
    if (opening.is_cut[id++] == 0)
      draft.add(Section::edges,
                {segment_at(ends.first).name, segment_at(ends.second).name,
                 is_measured ? link.coverage.text : "*"},
                {{}, link.line});
  }
  add_nodes(draft, component, graph, links, opening);
  // Alone, a name might open a section; twice it counts once.
  for (const auto& [section, nodes] :
       {std::pair(Section::starts, &opening.starts), std::pair(Section::ends, &opening.ends)}) {
    for (const NodeId node : *nodes)
      draft.add(section, Fields(2, segment_at(node).name), {{}, segment_at(node).line});
  }
  add_subpaths(draft, component, graph, opening);

  if (unmeasured > 0 && !has_link_weights)
    draft.warn(std::to_string(unmeasured) + " of its " + std::to_string(stretches.size()) +
               " segments have no coverage, and count as not measured; see --coverage-tag");
  if (chosen != none && opening.opened_at == none)
    draft.warn(describe(component.segments[chosen]) + " lies on no cycle, so nothing was opened");
  if (opening.opened_at != none)
    draft.warn("it is circular, and was opened before " +
               describe(component.segments[opening.opened_at]) +
               (opening.is_wide ? " and those beside it" : ""));
}

}  // namespace

Drafts draft_components(const Assembly& assembly, const ImportOptions& options,
                        const std::string& name) {
  for (const std::string& segment : options.openings) {
    if (!assembly.ids.contains(segment))
      throw FileError("has no segment " + quoted_excerpt(segment) + "; correct --open-at");
  }
  StrandSeparator separator(assembly, options);
  const std::vector<Component> components = separator.find_components();
  Drafts drafts;
  for (const Component& component : components) {
    const std::string number = std::to_string(drafts.size());
    const Place place{{}, assembly.segments[component.segments.front()].line};
    separator.fill(drafts.emplace_back(components.size() > 1 ? (name + '.').append(number) : name,
                                       place, ("component=" + number) += ' '),
                   component);
  }
  assembly.strays.append_to(drafts, name);
  if (drafts.empty()) throw FileError("has no segments; check what wrote the file");
  return drafts;
}

}  // namespace mfd
