#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <vector>

#include "mfd/core/graph/types.hpp"

namespace mfd {

/// Numbers node names in order of appearance. Open addressing, since two look-ups an edge are the
/// reader's hottest code. A name of up to seven bytes is its own key, and is never compared as
/// text.
class NameTable {
 public:
  /// A power of two, from 4.
  explicit NameTable(std::size_t first_slots = 1024) { resize(first_slots); }

  void clear();

  std::span<const std::string_view> names() const { return {names_.data(), count_}; }

  /// `none` for an unknown name.
  NodeId find(std::string_view name) const { return slots_[slot_of(key_of(name), name)].node; }

  NodeId find_or_add(std::string_view name) { return find_or_add(key_of(name), name); }

  /// The key of a short name whose bytes are the low bytes of `word`, the first lowest.
  static std::uint64_t short_key(std::uint64_t word, std::size_t length) {
    const std::uint64_t end = std::uint64_t{1} << 8 * length;
    return (word & (end - 1)) | end;
  }

  // Whether a name is new cannot be predicted, so nothing here branches on it.
  NodeId find_or_add(std::uint64_t key, std::string_view name) {
    const std::size_t at = slot_of(key, name);
    const NodeId node = std::min(slots_[at].node, count_);
    slots_[at] = {key, node};
    names_[count_] = name;
    homes_[count_] = static_cast<std::uint32_t>(at);
    count_ += node == count_ ? 1 : 0;
    if (count_ == names_.size()) resize(4 * slots_.size());
    return node;
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    NodeId node = none;
  };

  static constexpr std::uint64_t long_name = std::uint64_t{1} << 63U;

  static std::uint64_t key_of(std::string_view name);
  void resize(std::size_t slot_count);

  std::size_t slot_of(std::uint64_t key, std::string_view name) const {
    for (std::size_t at = key * 0x9E3779B97F4A7C15U >> shift_;;
         at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (std::min(slot.key, slot.key ^ key) != 0) continue;  // neither empty nor this key
      if (key < long_name || slot.node == none || names_[slot.node] == name) return at;
    }
  }

  std::vector<Slot> slots_;
  unsigned shift_ = 0;
  std::vector<std::string_view> names_;
  /// The slot of each name.
  std::vector<std::uint32_t> homes_;
  NodeId count_ = 0;
};

}  // namespace mfd
