#include "mfd/core/model/record.hpp"

#include "mfd/core/base/escape.hpp"
#include "mfd/core/base/text.hpp"
#include "mfd/core/graph/unlimited_edges.hpp"

namespace mfd {

std::string_view name_in_header(std::string_view header) {
  constexpr std::string_view key = " name = ";
  const std::size_t at = header.find(key);
  return trim(header.substr(at == std::string_view::npos ? std::min<std::size_t>(1, header.size())
                                                         : at + key.size()));
}

std::string_view Record::name() const { return name_in_header(origin.header); }

bool Record::is_guided() const { return value_of(origin.header, "guide") == "yes"; }

void Record::clear_graph() {
  const bool allows_cycles = instance.input.allows_cycles;
  instance = {};
  instance.input.allows_cycles = allows_cycles;
  answer = {};
  annotations = {};
}

void Record::replace_graph(Instance other) {
  clear_results();
  annotations.measured.clear();
  origin.count = origin.verbatim = {};
  instance = std::move(other);
}

void Record::reject(std::string_view reason, bool unreadable) {
  clear_graph();
  rejection = Rejection{printable(reason), unreadable};
}

bool Record::may_pass_max_flow() const {
  const bool has_exact_claims =
      !answer.fit || annotations.safe_paths || annotations.independent_paths || annotations.minimum;
  if (has_exact_claims && instance.problem.cap > no_limit) return true;
  if (!answer.fit) return false;
  // A fit may put more on an edge than was measured there, and its slack comes on top.
  constexpr int margin = 64;
  const FitModel::Error counts = answer.fit->terms.model->counts;
  return counts != FitModel::Error::nats && counts != FitModel::Error::paths &&
         (instance.has_cycles() || counts == FitModel::Error::discordance) &&
         margin * enough_flow(instance.input) > max_flow;
}

// A later stage may have put other paths on the record.
const Decomposition* Record::second_minimum() const {
  if (!annotations.minimum || !annotations.minimum->second || !answer.paths || answer.fit)
    return nullptr;
  const Decomposition& second = *annotations.minimum->second;
  return reads_the_same(instance.input, second, *answer.paths) ? nullptr : &second;
}

void Record::clear_results() {
  answer = {};
  annotations.reduction = annotations.safe_paths = annotations.independent_paths = {};
  annotations.certificate = {};
  annotations.minimum.reset();
}

}  // namespace mfd
