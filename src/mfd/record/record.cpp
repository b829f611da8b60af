#include "mfd/record/record.hpp"

#include "mfd/io/escape.hpp"
#include "mfd/io/fields.hpp"

namespace mfd {

std::string_view name_in_header(std::string_view header) {
  constexpr std::string_view key = " name = ";
  const std::size_t at = header.find(key);
  return trim(header.substr(at == std::string_view::npos ? std::min<std::size_t>(1, header.size())
                                                         : at + key.size()));
}

std::string_view Record::name() const { return name_in_header(origin.header); }

void Record::reject(std::string_view reason, bool unreadable) {
  const bool allows_cycles = instance.input.allows_cycles;
  instance = {};
  instance.input.allows_cycles = allows_cycles;
  answer = {};
  annotations = {};
  rejection = Rejection{printable(reason), unreadable};
}

void Record::clear_results() {
  answer = {};
  annotations.reduction.clear();
  annotations.safe_paths.reset();
  annotations.independent_paths.reset();
}

}  // namespace mfd
