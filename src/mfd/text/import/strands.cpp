// From an assembler's graph, with both strands of each segment, to one strand of each component; or
// to both, where links join them.

#include <algorithm>
#include <set>

#include "mfd/core/model/node_tags.hpp"
#include "mfd/text/import/circles.hpp"
#include "mfd/text/import/coverage.hpp"
#include "mfd/text/import/overlaps.hpp"
#include "mfd/text/import/palindromes.hpp"
#include "mfd/text/io/byte_reader.hpp"

namespace mfd {
namespace {

using Link = Assembly::Link;

struct Component {
  /// In the file's order.
  NodeList segments;
  std::vector<const Link*> links;
  std::vector<const Assembly::Path*> paths;
  std::vector<const Assembly::Remark*> remarks;
  bool joins_strands = false;
};

class StrandSeparator {
 public:
  StrandSeparator(Assembly assembly, ImportOptions options, std::string name)
      : assembly_(std::move(assembly)),
        options_(std::move(options)),
        name_(std::move(name)),
        sides_(assembly_.segments.size()) {
    find_components();
  }

  std::shared_ptr<Draft> next();

 private:
  struct Side {
    std::uint32_t component = none;
    NodeId node = 0;
    bool is_reverse = false;
  };

  /// The strands of a component that become nodes. Edge i of the graph is link i.
  struct Kept {
    const Component& component;
    std::vector<Link> links;
    std::vector<Assembly::Strand> strands = {};
    Fields names = {};
    Digraph graph = {};
    Fields depths = {};
    Opening opening = {};
  };

  bool is_kept(Assembly::Strand strand) const {
    return sides_[strand.segment].is_reverse == strand.is_reverse;
  }
  NodeId node_of(Assembly::Strand strand) const {
    const Side& side = sides_[strand.segment];
    return components_[side.component].joins_strands ? 2 * side.node + (strand.is_reverse ? 1 : 0)
                                                     : side.node;
  }

  /// Gives each segment the strand that its links agree with, where there is one.
  void find_components();
  void prefer_forward(const Component& component);
  void check(Draft& draft, const Component& component) const;
  std::vector<Link> kept_links(Draft& draft, const Component& component) const;
  void name_nodes(Draft& draft, Kept& kept) const;
  void open(Draft& draft, Kept& kept) const;
  void add_edges(Draft& draft, const Kept& kept) const;
  void add_nodes(Draft& draft, const Kept& kept) const;
  void add_ends_and_subpaths(Draft& draft, const Kept& kept) const;

  Assembly assembly_;
  ImportOptions options_;
  std::string name_;
  std::vector<Side> sides_;
  std::vector<Component> components_;
  std::size_t next_ = 0;
};

void StrandSeparator::find_components() {
  std::vector<Edge> edges;
  edges.reserve(assembly_.links.size());
  for (const Link& link : assembly_.links)
    edges.push_back({link.tail.segment, link.head.segment, 0, 0});
  const Digraph graph(static_cast<NodeId>(sides_.size()), std::move(edges));
  for (NodeId first = 0; first < sides_.size(); ++first) {
    if (sides_[first].component != none) continue;
    sides_[first].component = static_cast<std::uint32_t>(components_.size());
    NodeList& reached = components_.emplace_back().segments = {first};
    for (std::size_t at = 0; at < reached.size(); ++at) {
      const Side side = sides_[reached[at]];
      for (const EdgeId id : graph.incident(reached[at])) {
        const Link& link = assembly_.links[id];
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
    return components_[sides_[segment].component];
  };
  for (const Link& link : assembly_.links) {
    of(link.tail.segment).links.push_back(&link);
    of(link.tail.segment).joins_strands |= is_kept(link.tail) != is_kept(link.head);
  }
  for (const Assembly::Path& path : assembly_.paths)
    of(path.steps.front().segment).paths.push_back(&path);
  for (const Assembly::Remark& remark : assembly_.remarks)
    of(remark.segment).remarks.push_back(&remark);
}

/// The strand that is kept is the one on which most bases read as in the file.
void StrandSeparator::prefer_forward(const Component& component) {
  std::int64_t forward = 0;
  for (const NodeId id : component.segments) {
    const std::uint32_t length = assembly_.segments[id].length;
    forward += (sides_[id].is_reverse ? -1 : 1) * std::int64_t{length == none ? 1 : length};
  }
  if (forward >= 0) return;
  for (const NodeId id : component.segments) sides_[id].is_reverse = !sides_[id].is_reverse;
}

void StrandSeparator::check(Draft& draft, const Component& component) const {
  std::set<std::string_view> warnings;
  for (const Assembly::Remark* remark : component.remarks) {
    if (remark->is_fault) draft.fail({remark->line, remark->text});
    if (!remark->is_fault && warnings.insert(remark->text).second)
      draft.record().warn(remark->text, remark->line);
  }
  const auto undefined = std::ranges::find(
      component.segments, false, [&](NodeId id) { return assembly_.segments[id].is_defined; });
  if (undefined != component.segments.end())
    draft.fail({assembly_.segments[*undefined].line,
                assembly_.describe(*undefined) +
                    " is named, but never defined; the file may be cut short"});
}

/// A link may be given for either strand, or for both, and not always with the same overlap. The
/// one that the sequences bear out is taken, or else the first.
std::vector<Link> StrandSeparator::kept_links(Draft& draft, const Component& component) const {
  std::vector<Link> links;
  for (const Link* given : component.links) {
    if (component.joins_strands || is_kept(given->tail)) links.push_back(*given);
    if (!component.joins_strands && is_kept(given->tail)) continue;
    Link& link = links.emplace_back(*given);
    std::swap(link.tail, link.head);
    std::swap(link.tail_overlap, link.head_overlap);
    for (Assembly::Strand* strand : {&link.tail, &link.head})
      strand->is_reverse = !strand->is_reverse;
  }
  const auto ends = [&](const Link& link) {
    return pair_key(node_of(link.tail), node_of(link.head));
  };
  std::ranges::stable_sort(links, {}, ends);
  const auto too_short = [&](const Link& link) {
    if (link.tail_overlap > assembly_.segments[link.tail.segment].length) return link.tail.segment;
    return link.head_overlap > assembly_.segments[link.head.segment].length ? link.head.segment
                                                                            : none;
  };
  const auto holds = [&](const Link& link) {
    return too_short(link) == none && overlaps_by(assembly_, link, link.head_overlap);
  };
  std::vector<Link> kept;
  for (const Link& link : links) {
    if (kept.empty() || ends(kept.back()) != ends(link)) {
      kept.push_back(link);
    } else if (link.head_overlap != kept.back().head_overlap && !holds(kept.back()) &&
               holds(link)) {
      kept.back() = link;
    }
  }
  if (const auto link =
          std::ranges::find_if(kept, [&](const Link& any) { return too_short(any) != none; });
      link != kept.end())
    draft.fail({link->line, "the overlap is longer than " + assembly_.describe(too_short(*link)) +
                                "; correct the link"});
  else if (const auto inexact = std::ranges::find_if_not(kept, holds); inexact != kept.end())
    draft.record().warn(
        "some linked segments differ in their overlap, where the first one's bases are used",
        inexact->line);
  return kept;
}

void StrandSeparator::name_nodes(Draft& draft, Kept& kept) const {
  for (const NodeId id : kept.component.segments) {
    if (!kept.component.joins_strands) {
      kept.strands.push_back({id, sides_[id].is_reverse});
      kept.names.push_back(assembly_.name(id));
      continue;
    }
    for (const char sign : {'+', '-'}) {
      kept.strands.push_back({id, sign == '-'});
      kept.names.push_back(draft.record().own(std::string(assembly_.name(id)) + sign));
    }
  }
}

void StrandSeparator::open(Draft& draft, Kept& kept) const {
  std::vector<Stretch> stretches;
  NodeId chosen = none;
  for (const Assembly::Strand strand : kept.strands) {
    const NodeId id = strand.segment;
    const std::uint32_t length =
        assembly_.segments[id].length == none ? 1 : assembly_.segments[id].length;
    kept.depths.push_back(depth_text(assembly_, id, draft.record()));
    stretches.push_back({static_cast<double>(length - std::min(length, assembly_.usual_overlap)),
                         parse_real(kept.depths.back()).value_or(1)});
    if (std::ranges::count(options_.openings, assembly_.name(id)) > 0) chosen = node_of(strand);
  }
  std::vector<Edge> edges;
  edges.reserve(kept.links.size());
  for (const Link& link : kept.links)
    edges.push_back({node_of(link.tail), node_of(link.head), 0, 1});
  kept.graph = Digraph(static_cast<NodeId>(stretches.size()), std::move(edges));
  const Opening& opening = kept.opening =
      open_circles(kept.graph, stretches, chosen, kept.component.joins_strands);
  if (chosen != none && (opening.opened_at == none ||
                         kept.strands[opening.opened_at].segment != kept.strands[chosen].segment))
    draft.record().warn(
        assembly_.describe(kept.strands[chosen].segment) +
        (kept.component.joins_strands
             ? " lies on no cycle that passes it just once, so nothing was opened there"
             : " lies on no cycle, so nothing was opened"));
  if (opening.opened_at != none)
    draft.record().warn("it is circular, and was opened before " +
                        assembly_.describe(kept.strands[opening.opened_at].segment) +
                        (opening.is_wide ? " and those beside it" : ""));
}

void StrandSeparator::add_edges(Draft& draft, const Kept& kept) const {
  const auto unmeasured = static_cast<std::size_t>(std::ranges::count(kept.depths, "*"));
  bool has_link_weights = false;
  for (EdgeId id = 0; id < kept.links.size(); ++id) {
    const Link& link = kept.links[id];
    const auto [text, unit] = assembly_.link_coverages[link.coverage];
    // A link's count is in other units than a segment's depth.
    const bool is_measured = !text.empty() && (!unit || unmeasured == kept.depths.size());
    has_link_weights |= is_measured;
    if (kept.opening.is_cut[id] != 0) continue;
    const WeightText weight{is_measured ? text : "*"};
    draft.attempt([&] {
      draft.builder().add_edge(
          {kept.names[node_of(link.tail)], kept.names[node_of(link.head)], weight}, link.line);
    });
  }
  const auto lacks_coverage = [&](NodeId id) {
    return assembly_.segments[id].coverage.text.empty() && assembly_.segments[id].length != 0;
  };
  const auto lacking = std::ranges::count_if(kept.component.segments, lacks_coverage);
  if (lacking > 0 && !has_link_weights)
    draft.record().warn(
        std::to_string(lacking) + " of its " + std::to_string(kept.component.segments.size()) +
        " segments have no coverage, and count as not measured; see --coverage-tag" +
        (assembly_.other_tags.empty() ? "" : ", which could take " + assembly_.other_tags));
}

void StrandSeparator::add_nodes(Draft& draft, const Kept& kept) const {
  for (NodeId node = 0; node < kept.graph.node_count(); ++node) {
    const auto [own, is_reverse] = kept.strands[node];
    const Assembly::Segment& segment = assembly_.segments[own];
    NodeRow row{kept.names[node], {kept.depths[node]}};
    if (segment.length != none) row.facts.length = segment.length;
    if (is_reverse) row.facts.add(Reversed{});
    if (is_reverse && kept.component.joins_strands) row.facts.add(MirrorOf{kept.names[node - 1]});
    std::optional<std::uint64_t> first_overlap;
    for (const EdgeId id : kept.graph.in(node)) {
      const Overlap link{kept.links[id].head_overlap, kept.names[kept.graph.edge(id).tail]};
      kept.opening.is_cut[id] != 0 ? row.facts.add(CutLink{link})
                                   : row.facts.add_overlap(link, first_overlap);
    }
    if (!segment.bases.empty())
      row.facts.add(Bases{is_reverse ? draft.record().own(reverse_complement(segment.bases))
                                     : segment.bases});
    draft.attempt([&] { draft.builder().add_node(std::move(row), segment.line); });
  }
  draft.builder().end_nodes();
}

void StrandSeparator::add_ends_and_subpaths(Draft& draft, const Kept& kept) const {
  const auto built = [&](NodeList nodes) {
    for (NodeId& node : nodes) node = draft.builder().names().find(kept.names[node]);
    return nodes;
  };
  draft.record().instance.input.add_extra_ends(built(kept.opening.starts),
                                               built(kept.opening.ends));
  if (kept.component.paths.empty()) return;
  if (kept.component.joins_strands)
    return draft.record().warn("its P and W lines are left out, since it joins its two strands",
                               kept.component.paths.front()->line);
  const EdgeFinder finder(kept.graph.edges());
  for (const Assembly::Path* path : kept.component.paths) {
    std::vector<Assembly::Strand> steps = path->steps;
    if (!is_kept(steps.front())) std::ranges::reverse(steps);
    NodeList nodes;
    for (std::size_t at = 0; at < steps.size(); ++at) {
      nodes.push_back(node_of(steps[at]));
      if (at + 1 < steps.size() &&
          kept.opening.is_cut[finder.between(nodes.back(), node_of(steps[at + 1])).front()] == 0)
        continue;
      if (nodes.size() > 1) draft.builder().add_subpath(built(nodes), path->line);
      nodes.clear();
    }
  }
}

std::shared_ptr<Draft> StrandSeparator::next() {
  if (next_ == components_.size()) return assembly_.strays.take_draft(assembly_.file, name_);
  const std::string number = std::to_string(next_);
  const Component component = std::move(components_[next_++]);
  const Place place = assembly_.segments[component.segments.front()].line;
  auto draft = std::make_shared<Draft>(
      assembly_.file, components_.size() > 1 ? (name_ + '.').append(number) : name_, place,
      ("component=" + number) += ' ');
  draft->speak_for_file();
  prefer_forward(component);
  check(*draft, component);
  Kept kept{component, kept_links(*draft, component)};
  name_nodes(*draft, kept);
  if (kept.links.size() + kept.names.size() > max_edges) {
    draft->refuse_as_too_large(place);
    return draft;
  }
  open(*draft, kept);
  add_edges(*draft, kept);
  add_nodes(*draft, kept);
  if (!draft->has_failed()) draft->attempt([&] { add_ends_and_subpaths(*draft, kept); });
  return draft;
}

}  // namespace

Drafts draft_components(Assembly assembly, const ImportOptions& options, const std::string& name) {
  for (const std::string& segment : options.openings) {
    if (assembly.ids.find(segment) == none)
      throw FileError("has no segment " + quoted_excerpt(segment) + "; correct --open-at");
  }
  const auto is_measured = [](const Assembly::Segment& segment) {
    return !segment.coverage.text.empty();
  };
  const auto is_count = [](const Assembly::Segment& segment) {
    return segment.coverage.unit.has_value();
  };
  if (assembly.segments.empty() && assembly.strays.is_empty())
    throw FileError("has no segments; check what wrote the file");
  if (std::ranges::count(assembly.remarks, true, &Assembly::Remark::is_fault) == 0 &&
      !options.coverage_tag.empty() && assembly.link_coverages.size() == 1 &&
      std::ranges::none_of(assembly.segments, is_measured))
    throw FileError(
        "has no tag " + options.coverage_tag + "; correct --coverage-tag" +
        (assembly.other_tags.empty() ? "" : ", which could take " + assembly.other_tags));
  if (options.count_unit && std::ranges::none_of(assembly.segments, is_count))
    throw FileError(
        "gives depths, so --count-unit does not suit it; drop the option, or name a count with "
        "--coverage-tag");
  choose_count_unit(assembly, options);
  open_palindromes(assembly);
  const auto separator = std::make_shared<StrandSeparator>(std::move(assembly), options, name);
  return [separator] { return separator->next(); };
}

}  // namespace mfd
