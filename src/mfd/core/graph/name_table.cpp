#include "mfd/core/graph/name_table.hpp"

#include <bit>

namespace mfd {

std::uint64_t NameTable::key_of(std::string_view name) {
  if (name.size() > 7) return std::hash<std::string_view>()(name) | long_name;
  std::uint64_t key = 1;
  for (std::size_t at = name.size(); at-- > 0;)
    key = key << 8U | static_cast<unsigned char>(name[at]);
  return key;
}

void NameTable::clear() {
  for (NodeId node = 0; node < count_; ++node) slots_[homes_[node]] = {};
  count_ = 0;
}

void NameTable::resize(std::size_t slot_count) {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slot_count));
  shift_ = 64 - std::countr_zero(slot_count);
  names_.resize(slot_count / 2);
  homes_.resize(slot_count / 2);
  for (const Slot& slot : old) {
    if (slot.node == none) continue;
    homes_[slot.node] = static_cast<std::uint32_t>(slot_of(slot.key, names_[slot.node]));
    slots_[homes_[slot.node]] = slot;
  }
}

}  // namespace mfd
