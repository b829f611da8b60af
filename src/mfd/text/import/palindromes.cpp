#include "mfd/text/import/palindromes.hpp"

#include <map>

#include "mfd/core/model/node_tags.hpp"

namespace mfd {
namespace {

bool is_palindrome(std::string_view bases) {
  constexpr std::size_t least_bases = 20;  // a shorter one may be so by chance
  return bases.size() >= least_bases &&
         std::equal(bases.begin(), bases.end(), bases.rbegin(),
                    [](char base, char other) { return base == complement(other); });
}

}  // namespace

void open_palindromes(Assembly& assembly) {
  std::map<NodeId, std::vector<std::size_t>> links_at;
  for (NodeId id = 0; id < assembly.segments.size(); ++id) {
    if (is_palindrome(assembly.segments[id].bases)) links_at[id];
  }
  for (std::size_t index = 0; !links_at.empty() && index < assembly.links.size(); ++index) {
    for (const Assembly::Strand strand : {assembly.links[index].tail, assembly.links[index].head}) {
      if (links_at.contains(strand.segment)) links_at[strand.segment].push_back(index);
    }
  }
  for (const auto& [palindrome, indices] : links_at) {
    const auto is_at_start = [&, id = palindrome](std::size_t index) {
      const Assembly::Link& link = assembly.links[index];
      return link.head.segment == id ? !link.head.is_reverse : link.tail.is_reverse;
    };
    const auto is_loop = [&](std::size_t index) {
      return assembly.links[index].tail.segment == assembly.links[index].head.segment;
    };
    if (std::ranges::any_of(indices, is_loop) || indices.empty() ||
        std::ranges::any_of(indices, is_at_start) != std::ranges::all_of(indices, is_at_start))
      continue;
    assembly.segments[palindrome].is_counted_twice = true;
    // Of two links one leads in and one out, and the strands stay apart. Others may be either.
    for (const std::size_t index : std::span(indices).subspan(indices.size() == 2 ? 1 : 0)) {
      Assembly::Link& link = indices.size() == 2
                                 ? assembly.links[index]
                                 : assembly.links.emplace_back(assembly.links[index]);
      Assembly::Strand& own = link.head.segment == palindrome ? link.head : link.tail;
      own.is_reverse = !own.is_reverse;
    }
  }
}

}  // namespace mfd
