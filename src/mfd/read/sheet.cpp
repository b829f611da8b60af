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

Sheet::Sheet(const TextFile& file, const std::function<bool(const Fields&)>& is_titles,
             bool is_ragged)
    : rest_(file.text), place_{file.name, 0} {
  const std::size_t most_captions = is_ragged ? 0 : 4;
  // Of the rows so far: the separator, and the number of cells. One with the form of another is no
  // caption.
  std::vector<std::pair<char, std::size_t>> shapes;
  const auto shape_of = [&](std::string_view content) {
    const char separator = split(content, titles_);
    return std::pair(separator, titles_.size());
  };
  std::string_view comment;
  for (std::string_view text = rest_; !text.empty() && shapes.size() <= most_captions;) {
    const std::string_view before = text;
    const std::string_view content = row_content(take_line(text));
    if (content.starts_with('#') && !is_ragged) comment = trim(content.substr(1));
    if (content.empty() || content.starts_with('#')) continue;
    const auto shape = shapes.emplace_back(shape_of(content));
    // A caption's words may look like titles, but the rows below them have another separator.
    std::string_view below = text.substr(std::min(text.find_first_not_of(",;\n"), text.size()));
    const bool is_caption =
        shape.first == ' ' && !is_ragged && split(row_content(take_line(below)), cells_) != ' ';
    const bool are_titles = !is_caption && is_titles(titles_);
    if (std::ranges::count(shapes, shape) > 1 ||
        !(are_titles || (shape_of(std::exchange(comment, {})) == shape && is_titles(titles_))))
      continue;
    place_.line = std::count(rest_.begin(), (are_titles ? text : before).begin(), '\n');
    rest_ = are_titles ? text : before;
    if (titles_.size() > 1) separator_ = shape.first;
    if (!is_ragged) make_room_for_row_names();
    return;
  }
  titles_.clear();
}

/// R numbers its rows, and gives that column no title.
void Sheet::make_room_for_row_names() {
  std::string_view text = rest_;
  split(row_content(take_line(text)), cells_);
  if (cells_.size() == titles_.size() + 1 && cells_[0] == "1") titles_.emplace(titles_.begin());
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
