#include "mfd/read/columns.hpp"

#include <algorithm>
#include <array>

#include "mfd/io/number.hpp"

namespace mfd {
namespace {

bool is_number(std::string_view field) { return Number::parse(field).has_value(); }

bool is_edge(const Fields& fields, char separator) {
  if (fields.size() < 3 || fields.size() > 4 ||
      !std::all_of(fields.begin() + 2, fields.end(), is_number))
    return false;
  const auto is_name = [&](std::string_view name) {
    if (separator == ' ') return !name.ends_with(',') && !name.ends_with(';');
    // Between tabs, "0 1" is two fields that a blank separates; "exon 1" is a name.
    return !name.empty() && (separator != '\t' || name.find(' ') == std::string_view::npos ||
                             name.find_first_not_of("0123456789 ") != std::string_view::npos);
  };
  return is_name(fields[0]) && is_name(fields[1]);
}

/// The first field whose title is among the `titles`, which stand between bars.
std::optional<std::size_t> find_title(const Fields& fields, std::string_view titles) {
  for (std::size_t at = 0; at < fields.size(); ++at) {
    std::string title = lower_case(fields[at]);
    std::erase_if(title, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '|'; });
    if (titles.find('|' + title + '|') != std::string_view::npos) return at;
  }
  return {};
}

}  // namespace

char split_edge_line(std::string_view content, Fields& fields,
                     std::forward_list<std::string>& storage) {
  char best = ' ';
  std::size_t most_fields = 0;
  for (const char separator : {'\t', ';', ',', ' '}) {
    if (separator != ' ' && content.find(separator) == std::string_view::npos) continue;
    split_fields(content, separator, fields, storage);
    // A comment may follow the flow.
    if (fields.size() > 3)
      fields.erase(std::find_if(fields.begin() + 3, fields.end(),
                                [](auto field) { return field.starts_with('#'); }),
                   fields.end());
    if (is_edge(fields, separator)) return separator;
    if (most_fields < 3 && fields.size() > most_fields) {
      best = separator;
      most_fields = fields.size();
    }
  }
  split_fields(content, best, fields, storage);
  return best;
}

std::optional<Columns> columns_from_titles(const Fields& fields) {
  if (fields.size() < 3 || std::any_of(fields.begin(), fields.end(), is_number)) return {};
  const auto tail = find_title(fields, "|source|src|from|u|tail|start|node1|sourcenode|fromnode|");
  const auto head = find_title(
      fields, "|target|dst|dest|destination|sink|to|v|head|end|node2|targetnode|tonode|");
  const auto flow =
      find_title(fields, "|flow|weight|w|f|coverage|cov|count|reads|abundance|value|");
  const auto low = find_title(fields, "|low|lower|lo|min|lb|lowerbound|");
  const auto high = find_title(fields, "|high|upper|hi|max|ub|upperbound|");
  const bool names_ends = tail && head;
  if (low && high && !flow && (names_ends || (fields.size() == 4 && std::min(*low, *high) == 2))) {
    return Columns{names_ends ? *tail : 0, names_ends ? *head : 1, *low, *high, fields.size()};
  }
  if (flow && !low && !high && (names_ends || (fields.size() == 3 && *flow == 2))) {
    return Columns{names_ends ? *tail : 0, names_ends ? *head : 1, *flow, *flow, fields.size()};
  }
  return {};
}

}  // namespace mfd
