#include "mfd/reads/thread/lone_variants.hpp"

#include <algorithm>
#include <map>

#include "mfd/reads/thread/tuning.hpp"

namespace mfd {
namespace {

Flags find_rare_variants(const SegmentGraph& graph) {
  Flags is_rare(graph.size());
  const auto compare = [&](SegmentId own, SegmentId other) {
    if (graph[own].depth > 0 && static_cast<double>(graph[own].depth) <
                                    tuning::rare_share * static_cast<double>(graph[other].depth))
      is_rare[own] = 1;
  };
  for (SegmentId id = 0; id < graph.size(); ++id) {
    for (const SegmentGraph::Link& link : graph[id].links) {
      compare(id, link.head);
      compare(link.head, id);
    }
  }
  return is_rare;
}

/// The reads of one rare variant: all, those that pass another by, and those with each other one.
struct Company {
  double reads = 0;
  double passing_by = 0;
  std::map<SegmentId, double> with;

  bool is_much(double part) const { return part >= 2 && part >= tuning::linked_share * reads; }
};

}  // namespace

Flags find_lone_variants(const SegmentGraph& graph,
                         const std::vector<std::vector<ReadClass>>& reads) {
  Flags is_lone = find_rare_variants(graph);
  const auto is_rare = [&](SegmentId id) { return id != ReadClass::gap && is_lone[id] != 0; };
  Flags leads_to_rare(graph.size());
  for (SegmentId id = 0; id < graph.size(); ++id)
    leads_to_rare[id] =
        std::ranges::any_of(graph[id].links, is_rare, &SegmentGraph::Link::head) ? 1 : 0;
  const auto passes_by = [&](SegmentId tail, SegmentId head) {
    return tail != ReadClass::gap && head != ReadClass::gap && !is_rare(head) &&
           leads_to_rare[tail] != 0;
  };
  std::map<SegmentId, Company> companies;
  for (const std::vector<ReadClass>& of_graph : reads) {
    for (const auto& [count, segments, by_sample] : of_graph) {
      NodeList variants;
      std::ranges::copy_if(segments, std::back_inserter(variants), is_rare);
      const bool passes_one_by = std::ranges::adjacent_find(segments, passes_by) != segments.end();
      for (std::size_t at = 0; at < variants.size(); ++at) {
        Company& company = companies[variants[at]];
        company.reads += static_cast<double>(count);
        company.passing_by += passes_one_by ? static_cast<double>(count) : 0;
        for (const std::size_t next : {at - 1, at + 1}) {
          if (next < variants.size()) company.with[variants[next]] += static_cast<double>(count);
        }
      }
    }
  }
  std::size_t linked = 0;
  std::size_t avoiding = 0;
  for (const auto& entry : companies) {
    const Company& company = entry.second;
    if (std::ranges::any_of(company.with,
                            [&](const auto& other) { return company.is_much(other.second); })) {
      is_lone[entry.first] = 0;
      ++linked;
    } else if (company.is_much(company.passing_by)) {
      ++avoiding;
    }
  }
  for (SegmentId id = 0; id < graph.size(); ++id) {
    if (graph[id].mirror != none) is_lone[id] &= is_lone[graph[id].mirror];
  }
  if (avoiding < tuning::least_lone_variants || avoiding < tuning::lone_to_linked * linked)
    std::ranges::fill(is_lone, 0);
  return is_lone;
}

}  // namespace mfd
