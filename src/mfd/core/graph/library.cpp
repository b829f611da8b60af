#include "mfd/core/graph/library.hpp"

#include "mfd/core/base/text.hpp"
#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

std::string Library::keys() const {
  if (has_long_reads) return "library=long ";
  return "library=short read_length=" + std::to_string(read_length) +
         " fragment_length=" + std::to_string(fragment_length) + ' ';
}

std::optional<Library> library_in(std::string_view line) {
  const std::string_view kind = value_of(line, "library");
  if (kind == "long") return Library{true};
  if (kind != "short") return {};
  const auto length = [&](std::string_view key) {
    return static_cast<std::uint32_t>(
        std::min<std::uint64_t>(parse_count(value_of(line, key)).value_or(0), 1'000'000));
  };
  const Library library{false, length("read_length"), length("fragment_length")};
  return library.read_length > 0 ? std::optional(library) : std::nullopt;
}

}  // namespace mfd
