#include "mfd/io/hash.hpp"

#include <charconv>

namespace mfd {

bool Hash::is_written_as(std::string_view text) const {
  std::uint64_t value = 0;
  const char* const end = text.data() + text.size();
  return text.size() == 16 && std::from_chars(text.data(), end, value, 16).ptr == end &&
         value == state_;
}

}  // namespace mfd
