#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

namespace mfd {

/// FASTA, GFA and GTF want each name once in a file, but records are written apart, and may come
/// from several runs. So a format marks its names, and they are resolved as the records are joined.
class UniqueNames {
 public:
  /// A name that must be new, and a use of the last such one. Neither may hold control characters.
  static std::string defined(std::string_view name) {
    return (definition + std::string(name)) += end;
  }
  static std::string used(std::string_view name) { return (use + std::string(name)) += end; }

  /// The next text without its marks. A name that is taken gets `_2`, `_3` and so on.
  std::string resolve(std::string_view text);

 private:
  static constexpr char definition = '\1';
  static constexpr char use = '\2';
  static constexpr char end = '\3';

  bool take(std::string_view name);

  /// Hashes, to save memory. A collision only changes a name that could have stayed.
  std::unordered_set<std::uint64_t> taken_;
  /// The last number that each repeated name got.
  std::unordered_map<std::string, std::uint64_t> numbers_;
};

}  // namespace mfd
