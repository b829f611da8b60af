#include "mfd/text/table/columns.hpp"

#include <algorithm>
#include <array>

#include "mfd/text/io/number.hpp"

namespace mfd {
namespace {

bool is_number(std::string_view field) { return Number::parse(field).has_value(); }

bool is_edge(const Fields& fields, char separator) {
  if (fields.size() < 3 || fields.size() > 4 ||
      !std::all_of(fields.begin() + 2, fields.end(), is_weight))
    return false;
  const auto is_name = [&](std::string_view name) {
    if (separator == ' ') return !name.ends_with(',') && !name.ends_with(';');
    // Between tabs, "0 1" is two fields that a blank separates; "exon 1" is a name.
    return !name.empty() && (separator != '\t' || name.find(' ') == std::string_view::npos ||
                             name.find_first_not_of("0123456789 ") != std::string_view::npos);
  };
  return is_name(fields[0]) && is_name(fields[1]);
}

/// As a stage writes an edge. Other separators inside its quoted names then mean nothing.
bool splits_as_written(std::string_view content, Fields& fields,
                       std::forward_list<std::string>& storage) {
  split_fields(content, ' ', fields, storage);
  if (fields.size() < 3 || fields.size() > 4 || fields[0].empty() || fields[1].empty() ||
      !std::all_of(fields.begin() + 2, fields.end(), is_weight))
    return false;
  std::string names;
  append_field(names, fields[0]);
  append_field(names += ' ', fields[1]);
  return content.starts_with(names + ' ');
}

constexpr std::string_view tail_titles =
    "|source|origin|src|from|u|tail|start|node1|sourcenode|fromnode|";
constexpr std::string_view head_titles =
    "|target|dst|dest|destination|sink|to|v|head|end|node2|targetnode|tonode|";
constexpr std::string_view flow_titles =
    "|flow|weight|w|f|coverage|cov|count|reads|abundance|value|";
/// These count only where none of those above is there.
constexpr std::string_view other_flow_titles =
    "|volume|depth|counts|readcount|weights|flows|amount|support|multiplicity|expression|tpm|";

}  // namespace

bool is_numeric(std::string_view cell) {
  return is_number(trim_wide(cell)) || without_grouping(cell);
}

Strand read_strand(std::string_view cell) {
  if (is_among(cell, "|+|1|+1|")) return Strand::forward;
  return is_among(cell, "|-|-1|") ? Strand::reverse : Strand::unknown;
}

std::optional<std::size_t> find_likely_flow_title(const Fields& fields) {
  if (const auto known = find_flow_title(fields)) return known;
  const auto is_likely = [](std::string_view title) {
    const std::string key = title_key(title);
    return key == "n" ||
           std::ranges::any_of(std::array{"read", "cov", "depth", "count", "weight"},
                               [&](const char* word) { return key.find(word) != npos; });
  };
  if (std::ranges::count_if(fields, is_likely) != 1) return {};
  return std::ranges::find_if(fields, is_likely) - fields.begin();
}

bool is_label_title(std::string_view title) {
  return is_among(title_key(title),
                  "|gene|geneid|genename|graph|graphid|locus|sample|sampleid|samplename|component|"
                  "group|cluster|chr|chrom|chromosome|tissue|condition|replicate|");
}

bool counts_from_zero(const Fields& cells) {
  for (std::size_t at = 0; at < cells.size(); ++at) {
    if (cells[at] != std::to_string(at)) return false;
  }
  return true;
}

bool is_index_title(std::string_view title) {
  return is_among(title_key(title), "||index|idx|id|row|no|nr|x|unnamed0|");
}

std::optional<std::size_t> find_column(const Fields& titles, const std::string& column) {
  if (column.empty()) return {};
  if (const auto number = parse_count(column)) return *number - 1;
  const auto exact = std::ranges::find(titles, column);
  if (exact != titles.end()) return exact - titles.begin();
  return title_key(column).empty() ? std::nullopt
                                   : find_title(titles, '|' + title_key(column) + '|');
}

std::optional<std::size_t> find_title(const Fields& fields, std::string_view titles) {
  for (std::size_t at = 0; at < fields.size(); ++at) {
    if (is_among(title_key(fields[at]), titles)) return at;
  }
  return {};
}

std::optional<std::size_t> find_flow_title(const Fields& fields) {
  const auto usual = find_title(fields, flow_titles);
  return usual ? usual : find_title(fields, other_flow_titles);
}

std::optional<Columns> columns_of_ends(const Fields& fields) {
  // A donor may be a person, so these count only as a pair, and after the others.
  for (const auto& [tails, heads] : std::array<std::pair<std::string_view, std::string_view>, 3>{
           {{tail_titles, head_titles}, {"|donor|", "|acceptor|"}, {"|parent|", "|child|"}}}) {
    const auto tail = find_title(fields, tails);
    const auto head = find_title(fields, heads);
    if (tail && head) return Columns{*tail, *head, *tail, *tail, fields.size()};
  }
  return {};
}

char split_edge_line(std::string_view content, Fields& fields,
                     std::forward_list<std::string>& storage) {
  if (content.find('"') != npos && splits_as_written(content, fields, storage)) return ' ';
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

std::string title_key(std::string_view title) {
  std::string key = lower_case(with_plain_blanks(title.substr(0, title.find_first_of("([", 1))));
  std::erase_if(
      key, [](char c) { return std::string_view(" _-.|#:").find(c) != std::string_view::npos; });
  return key;
}

std::optional<Columns> columns_from_titles(const Fields& fields) {
  if (fields.size() < 3 || std::any_of(fields.begin(), fields.end(), is_number)) return {};
  const std::optional<Columns> named = columns_of_ends(fields);
  const Columns ends = named.value_or(Columns{});
  const auto flow = find_flow_title(fields);
  const auto low = find_title(fields, "|low|lower|lo|min|lb|lowerbound|");
  const auto high = find_title(fields, "|high|upper|hi|max|ub|upperbound|");

  if (low && high && !find_title(fields, flow_titles) &&
      (named || (fields.size() == 4 && std::min(*low, *high) == 2))) {
    return Columns{ends.tail, ends.head, *low, *high, fields.size()};
  }
  if (flow && !low && !high && (named || (fields.size() == 3 && *flow == 2))) {
    return Columns{ends.tail, ends.head, *flow, *flow, fields.size()};
  }
  return {};
}

bool leaves_titles_over(const Fields& fields, const Columns& columns) {
  for (std::size_t at = 0; at < fields.size(); ++at) {
    const std::string key = title_key(fields[at]);
    if (!columns.reads(at) && (is_among(key, tail_titles) || is_among(key, head_titles) ||
                               is_among(key, "|range|bounds|interval|")))
      return true;
  }
  return false;
}

Columns guess_columns(const Fields& fields) {
  if (const auto ends = columns_of_ends(fields)) {
    const std::size_t third = 3 - ends->tail - ends->head;
    return {ends->tail, ends->head, third, third, 3};
  }
  // These letters, as in `w x y`, may well name a node.
  const auto flow = find_likely_flow_title(fields);
  if (!flow || is_among(title_key(fields[*flow]), "|w|f|")) return Columns::plain(3);
  return {*flow == 0 ? 1U : 0U, *flow == 2 ? 1U : 2U, *flow, *flow, 3};
}

}  // namespace mfd
