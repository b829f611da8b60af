#pragma once

#include <bit>
#include <string_view>
#include <vector>

#include "mfd/graph/types.hpp"
#include "mfd/stream/hash.hpp"

namespace mfd {

/// Numbers node names in order of appearance. Open addressing, since two look-ups an edge are the
/// reader's hottest code. A name of up to seven bytes is its own key, and is never compared as
/// text.
class NameTable {
 public:
  /// Starts over with the empty list `names`, which must stay where it is.
  void reset(std::vector<std::string_view>& names) {
    names_ = &names;
    slots_.assign(first_size, {});
  }

  /// `none` for an unknown name.
  NodeId find(std::string_view name) const { return slots_[slot_of(key_of(name), name)].node; }

  NodeId find_or_add(std::string_view name) {
    const std::uint64_t key = key_of(name);
    Slot& slot = slots_[slot_of(key, name)];
    if (slot.node != none) return slot.node;
    const auto node = static_cast<NodeId>(names_->size());
    slot = {key, node};
    names_->push_back(name);
    if (2 * names_->size() > slots_.size()) grow();
    return node;
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    NodeId node = none;
  };

  static constexpr std::size_t first_size = 64;
  static constexpr std::uint64_t long_name = std::uint64_t{1} << 63U;

  static std::uint64_t key_of(std::string_view name) {
    if (name.size() > 7) {
      Hash hash;
      hash.add(name);
      return hash.value() | long_name;
    }
    std::uint64_t key = 1;
    for (const char c : name) key = key << 8U | static_cast<unsigned char>(c);
    return key;
  }

  std::size_t slot_of(std::uint64_t key, std::string_view name) const {
    std::size_t at = key * 0x9E3779B97F4A7C15U >> (64 - std::countr_zero(slots_.size()));
    while (slots_[at].node != none &&
           (slots_[at].key != key || (key >= long_name && (*names_)[slots_[at].node] != name))) {
      at = (at + 1) & (slots_.size() - 1);
    }
    return at;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(4 * slots_.size()))) {
      if (slot.node != none) slots_[slot_of(slot.key, (*names_)[slot.node])] = slot;
    }
  }

  std::vector<std::string_view>* names_ = nullptr;
  std::vector<Slot> slots_;
};

}  // namespace mfd
