#include "mfd/read/sheet.hpp"

#include "mfd/graph/input_graph.hpp"
#include "mfd/io/number.hpp"
#include "mfd/read/columns.hpp"

namespace mfd {
namespace {

/// Tabs in front stand for empty cells.
std::string_view row_content(std::string_view line) {
  const std::string_view content = line_content(line);
  return line.starts_with('\t') && !content.empty() ? std::string_view(line.begin(), content.end())
                                                    : content;
}

}  // namespace

Sheet::Sheet(const TextFile& file, const std::function<bool(const Fields&)>& is_titles)
    : rest_(file.text), place_{file.name, 0} {
  constexpr std::size_t most_captions = 4;
  std::string_view text = rest_;
  for (std::size_t line = 1, rows = 0; !text.empty() && rows <= most_captions; ++line) {
    std::string_view content = row_content(take_line(text));
    if (content.empty()) continue;
    content.starts_with('#') ? void(content = trim(content.substr(1))) : void(++rows);
    const char separator = split(content, titles_);
    if (!is_titles(titles_)) continue;
    std::tie(rest_, place_.line) = std::pair(text, line);
    if (titles_.size() > 1) separator_ = separator;
    return;
  }
  titles_.clear();
}

char Sheet::split(std::string_view line, Fields& cells) {
  for (const char separator : {'\t', ';', ',', ' '}) {
    split_fields(line, separator_.value_or(separator), cells, quoted_);
    if (cells.size() > 1 || separator_) return separator_.value_or(separator);
  }
  return ' ';
}

bool Sheet::next() {
  while (!rest_.empty()) {
    ++place_.line;
    content_ = row_content(take_line(rest_));
    if (content_.empty() || content_.starts_with('#')) continue;
    const char separator = split(content_, cells_);
    for (std::string_view& cell : cells_) cell = trim_wide(cell);
    if (cells_.size() > 1) separator_ = separator;
    if (cells_ != titles_) return true;
  }
  return false;
}

std::string_view Sheet::filled(std::size_t column, const char* what) const {
  if (!cell(column).empty()) return cell(column);
  throw InvalidGraph(quoted_excerpt(content_) + " lacks its " + what + ", in column " +
                     std::to_string(column + 1) + "; fill it in, or remove the row");
}

std::uint64_t Sheet::whole(std::size_t column, const char* what) const {
  const std::optional<Decimal> number = parse_decimal(filled(column, what));
  if (const auto units = number ? number->in_units_of(0) : std::nullopt) return *units;
  throw InvalidGraph(std::string("the ") + what + ' ' + quoted_excerpt(cell(column)) +
                     " is no whole number; correct it");
}

std::string Sheet::weight(std::size_t column) const {
  std::string text(filled(column, "weight (NA if it was not measured)"));
  text = without_grouping(text).value_or(text);
  if (!Number::parse(text) && !is_unmeasured(text) && lower_case(text) != "inf")
    throw InvalidGraph(
        "weight " + quoted_excerpt(text) +
        " is not a number; write it like 5 or 0.25, or as NA if it was not measured");
  if (separator_ == ';') std::ranges::replace(text, ',', '.');
  return text;
}

}  // namespace mfd
