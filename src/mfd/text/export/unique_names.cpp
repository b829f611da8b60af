#include "mfd/text/export/unique_names.hpp"

#include "mfd/text/io/hash.hpp"

namespace mfd {

bool UniqueNames::take(std::string_view name) {
  Hash hash;
  hash.add(name);
  return taken_.insert(hash.value()).second;
}

std::string UniqueNames::resolve(std::string_view text) {
  std::string resolved;
  resolved.reserve(text.size());
  for (std::size_t last = 0; (last = text.find(end)) != std::string_view::npos;
       text.remove_prefix(last + 1)) {
    const std::size_t mark = text.find_last_of(std::string{definition, use}, last);
    const std::string name(text.substr(mark + 1, last - mark - 1));
    if (text[mark] == definition && !take(name)) {
      std::uint64_t& number = numbers_.try_emplace(name, 1).first->second;
      while (!take(name + '_' + std::to_string(++number))) {
      }
    }
    resolved.append(text.substr(0, mark)) += name;
    if (const auto found = numbers_.find(name); found != numbers_.end())
      (resolved += '_') += std::to_string(found->second);
  }
  return resolved.append(text);
}

}  // namespace mfd
