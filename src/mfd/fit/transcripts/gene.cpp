#include "mfd/fit/transcripts/gene.hpp"

#include "mfd/core/graph/peaks.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {
namespace {

[[noreturn]] void refuse_as_gene(const std::string& cause) {
  throw Unsupported(cause +
                    ", so it is no splice graph for the model transcripts; use --model likelihood");
}

}  // namespace

Gene::Gene(const InputGraph& graph)
    : samples(graph.samples), graph_(graph), extras_(graph), own_id_(graph.node_count()) {
  if (!graph.subpaths.empty()) refuse_as_gene("it has subpaths");
  if (graph.reads.empty() && graph.known.empty()) refuse_as_gene("it has no reads");
  const NodeTags tags(graph);
  const auto unit = static_cast<double>(power_of_ten(graph.decimals));
  std::string_view chromosome;
  segments.reserve(graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const std::optional<Feature> exon = tags.feature(node);
    if (exon && node == 0) chromosome = exon->chromosome;
    if (!exon || exon->kind != Feature::Kind::exon || exon->chromosome != chromosome)
      refuse_as_gene("node " + graph.describe_node(node) +
                     " is no exon on the chromosome of the others");
    segments.push_back(
        {node, static_cast<double>(exon->first), static_cast<double>(exon->last + 1),
         static_cast<double>(graph.edges[extras_.find(Role::node, node)].low) / unit});
  }
  if (tags.facts(0).lies_on(Strand::forward)) tail_side = right;
  if (tags.facts(0).lies_on(Strand::reverse)) tail_side = left;
  std::ranges::sort(segments, {}, &Segment::begin);
  for (NodeId node = 0; node < segments.size(); ++node) {
    own_id_[segments[node].given] = node;
    if (node > 0 && segments[node - 1].end > segments[node].begin)
      refuse_as_gene("node " + graph.describe_node(segments[node].given) + " overlaps another");
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const NodeId tail = own_id_[graph.edges[id].tail];
    const NodeId head = own_id_[graph.edges[id].head];
    if (tail >= head || link(tail, head) != nullptr)
      refuse_as_gene("edge " + graph.describe_edge(id) +
                     (tail < head ? " is there twice" : " leads to the left"));
    const double count = static_cast<double>(graph.edges[id].low) / unit + 0.1;
    segments[tail].links[right].push_back({head, id, count, is_junction(tail, head)});
    segments[head].links[left].push_back({tail, id, count, is_junction(tail, head)});
  }
  find_stretches();
  for (Segment& segment : segments) {
    for (const std::size_t side : {left, right}) {
      std::ranges::sort(segment.links[side], {},
                        [](const Link& link) { return std::pair(-link.reads, link.other); });
      segment.may_stop[side] =
          segment.links[side].empty() ||
          extras_.find(side == left ? Role::start : Role::end, segment.given) != none;
    }
  }
  for (const ReadClass& given : graph.reads) {
    ReadClass own{given.count, {}, given.by_sample};
    own.nodes.reserve(given.nodes.size());
    NodeId last = none;
    for (std::size_t at = 0; at < given.nodes.size(); ++at) {
      if (given.nodes[at] == ReadClass::gap) continue;
      const NodeId node = own_id_[given.nodes[at]];
      if (at > 0 && node <= last) break;  // no transcript can hold the rest
      if (at > 0 && (given.nodes[at - 1] == ReadClass::gap || link(last, node) == nullptr))
        own.nodes.push_back(ReadClass::gap);
      own.nodes.push_back(last = node);
    }
    if (own.count > 0) reads.push_back(std::move(own));
  }
  std::ranges::stable_sort(reads, {}, [](const ReadClass& read) { return read.nodes.front(); });
  list_known();
}

void Gene::list_known() {
  for (const KnownPath& path : graph_.known) known.push_back(own_nodes(path.nodes));
  std::ranges::sort(known);
  known.erase(std::unique(known.begin(), known.end()), known.end());
  for (const NodeList& nodes : known)
    known_sites_.emplace_back(sites_of(nodes), known_sites_.size());
  std::ranges::sort(known_sites_);
}

NodeList Gene::own_nodes(const NodeList& given) const {
  NodeList nodes = given;
  for (NodeId& node : nodes) node = own_id_[node];
  return nodes;
}

NodeList Gene::given_nodes(const NodeList& own) const {
  NodeList nodes = own;
  for (NodeId& node : nodes) node = segments[node].given;
  return nodes;
}

NodeList Gene::sites_of(const NodeList& nodes) const {
  NodeList sites;
  sites.reserve(2 * nodes.size());
  for (std::size_t at = 1; at < nodes.size(); ++at) {
    if (is_junction(nodes[at - 1], nodes[at]))
      sites.insert(sites.end(), {nodes[at - 1], nodes[at]});
  }
  return sites;
}

bool Gene::are_one(NodeRange one, NodeRange other) const {
  const auto bases = [&](NodeId first, NodeId last) {
    return segments[last].end - segments[first].begin;
  };
  return bases(std::max(one.first, other.first), std::min(one.last, other.last)) >
         tuning::neighbours_overlap *
             std::min(bases(one.first, one.last), bases(other.first, other.last));
}

const NodeList* Gene::known_like(const NodeList& nodes) const {
  if (known.empty()) return nullptr;
  const NodeList* closest = nullptr;
  double least = INFINITY;
  const NodeList sites = sites_of(nodes);
  for (auto same = std::ranges::lower_bound(known_sites_, sites, {},
                                            &std::pair<NodeList, std::size_t>::first);
       same != known_sites_.end() && same->first == sites; ++same) {
    const NodeList& other = known[same->second];
    const double distance =
        std::abs(segments[other.front()].begin - segments[nodes.front()].begin) +
        std::abs(segments[other.back()].end - segments[nodes.back()].end);
    if (distance < least &&
        (!sites.empty() || are_one({nodes.front(), nodes.back()}, {other.front(), other.back()})))
      std::tie(closest, least) = std::pair(&other, distance);
  }
  return closest;
}

void Gene::find_stretches() {
  std::vector<double> depths;
  std::vector<Saddle> saddles;
  double crossing = 0;
  for (NodeId node = 0; node < segments.size(); ++node) {
    depths.push_back(segments[node].depth);
    if (node > 0) saddles.push_back({node - 1, node, crossing});
    for (const Link& link : segments[node].links[right]) crossing += link.reads;
    for (const Link& link : segments[node].links[left]) crossing -= link.reads;
  }
  const std::vector<std::uint32_t> stretch_of = group_by_peaks(
      std::move(depths), std::move(saddles), [](double across, double lower, double higher) {
        return across + 1 < tuning::valley_to_lower * lower &&
               across + 1 < tuning::valley_to_higher * higher;
      });
  for (NodeId node = 0; node < segments.size(); ++node) {
    Segment& segment = segments[node];
    segment.stretch = stretch_of[node];
    if (segment.stretch == stretches.size()) stretches.push_back({{node, node}});
    Stretch& stretch = stretches.back();
    stretch.nodes.last = node;
    stretch.deepest = std::max(stretch.deepest, segment.depth);
    for (const Link& link : segment.links[right]) {
      if (link.is_junction)
        stretch.heaviest_junction = std::max(stretch.heaviest_junction, link.reads);
    }
  }
}

const Gene::Link* Gene::link(NodeId tail, NodeId head) const {
  const std::vector<Link>& links = segments[tail].links[right];
  const auto found = std::ranges::find(links, head, &Link::other);
  return found == links.end() ? nullptr : &*found;
}

CountedWalk Gene::walk_of(const NodeList& nodes, Flow weight) const {
  Route edges;
  for (std::size_t at = 1; at < nodes.size(); ++at)
    edges.push_back(link(nodes[at - 1], nodes[at])->id);
  return counted({{weight, extras_.complete(segments[nodes.front()].given, std::move(edges))}})
      .front();
}

NodeList Gene::nodes_of(const CountedWalk& walk) const {
  NodeList nodes;
  for (const Use& use : walk.uses) {
    if (graph_.role(use.edge) == Role::node) nodes.push_back(own_id_[graph_.edges[use.edge].tail]);
  }
  std::ranges::sort(nodes);
  return nodes;
}

}  // namespace mfd
