#include "mfd/core/graph/sequence_trie.hpp"

#include <bit>
#include <numeric>

namespace mfd {

SequenceTrie::SequenceTrie(const std::vector<Sequence>& sequences)
    : ends_(sequences.size(), empty) {
  std::size_t symbols = 0;
  for (const Sequence& sequence : sequences) symbols += sequence.size();
  links_.resize(std::bit_ceil(symbols + symbols / 2 + 1));
  std::vector<std::uint32_t> longer(sequences.size());
  std::iota(longer.begin(), longer.end(), 0);
  // A length at a time, so that every shorter prefix is there when a suffix is looked for.
  for (std::uint32_t length = 0; !longer.empty(); ++length) {
    std::erase_if(longer, [&](std::uint32_t index) { return sequences[index].size() == length; });
    for (const std::uint32_t index : longer) {
      const State parent = ends_[index];
      const std::uint32_t symbol = sequences[index][length];
      Link& link = links_[place_of(parent, symbol)];
      if (link.child == empty) {
        prefixes_.push_back(
            {parent, length == 0 ? empty : next(prefixes_[parent].suffix, symbol), length + 1});
        link = {parent, symbol, static_cast<State>(prefixes_.size() - 1)};
      }
      ends_[index] = link.child;
    }
  }
}

std::size_t SequenceTrie::place_of(State parent, std::uint32_t symbol) const {
  for (std::size_t at = (parent * 0xC2B2AE3D27D4EB4FU + symbol * 0x9E3779B97F4A7C15U) >> 32U;;
       ++at) {
    const Link& link = links_[at &= links_.size() - 1];
    if (link.child == empty || (link.parent == parent && link.symbol == symbol)) return at;
  }
}

SequenceTrie::State SequenceTrie::next(State state, std::uint32_t symbol) const {
  for (;; state = prefixes_[state].suffix) {
    const State child = links_[place_of(state, symbol)].child;
    if (child != empty || state == empty) return child;
  }
}

void SequenceTrie::flag_suffixes(Flags& states) const {
  for (std::size_t state = prefixes_.size(); state-- > 0;)
    states[prefixes_[state].suffix] |= states[state];
}

}  // namespace mfd
