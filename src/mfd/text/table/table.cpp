#include "mfd/text/table/table.hpp"

#include <algorithm>

#include "mfd/text/table/table_top.hpp"

namespace mfd {
namespace {

constexpr const char* one_title_short =
    "the rows have one field more than the titles: either the first is a row name, or the last has "
    "no title; add the missing title";

}  // namespace

void Table::note(std::string_view text) {
  record_->annotations.foreign.push_back(record_->own("@note " + std::string(text)));
}

bool Table::read(std::string_view content, std::uint64_t line, std::size_t leading_tabs) {
  if (!move_to(content, line)) return false;
  split(leading_tabs);
  if (set_aside()) return false;
  check_cells();
  return true;
}

void Table::take_line(std::string_view content, std::uint64_t line) {
  content_ = content;
  line_ = line;
  cells_.clear();
}

bool Table::move_to(std::string_view content, std::uint64_t line) {
  take_line(content, line);
  refuse_zero_bytes(content, place());
  if (is_frame_of_table(content) || line == dialect_.titles_line || trim_wide(content).empty())
    return false;
  if (line < dialect_.first_row_line) note(content);
  return line >= dialect_.first_row_line;
}

bool Table::fits(const Fields& cells) const {
  if (!dialect_.columns) return cells.size() >= (dialect_.has_edges ? 3U : 2U);
  return dialect_.columns->last_read() < cells.size() &&
         (dialect_.is_ragged || cells.size() <= dialect_.columns->count);
}

bool Table::split_at_own_separator(std::string_view content, std::size_t leading_tabs) {
  split_fields(content, separator_ = dialect_.separator, cells_, record_->owned);
  const std::size_t empty_cells = leading_tabs - std::min(leading_tabs, dialect_.indent);
  if (separator_ == '\t' &&
      (dialect_.titles.empty() ? !dialect_.is_plain
                               : cells_.size() + empty_cells <= dialect_.titles.size()))
    cells_.insert(cells_.begin(), empty_cells, "");
  return fits(cells_);
}

// A cell may hold any other separator than the table's own. But people mix them too, so a row that
// does not fit that one is split in whichever way makes an edge of it.
void Table::split(std::size_t leading_tabs) {
  const auto split_content = [&](std::string_view content) {
    const bool own_comes_first =
        !dialect_.is_plain && (dialect_.separator != ' ' || !dialect_.has_edges);
    if (own_comes_first && split_at_own_separator(content, leading_tabs)) return true;
    if (own_comes_first && !dialect_.may_mix_separators) return false;
    separator_ = split_edge_line(content, cells_, record_->owned);
    if (cells_.size() > 3 && separator_ == ' ' && is_among(cells_[1], "|->|-->|") &&
        !dialect_.is_as_written)
      cells_.erase(cells_.begin() + 1);
    if (fits(cells_) || !dialect_.columns) return fits(cells_);
    if (split_at_own_separator(content, leading_tabs)) return true;
    if (dialect_.separator == '\t') {  // `5 100` is an interval where the other rows have them
      split_fields(content, ' ', cells_, record_->owned);
      if (dialect_.is_plain && dialect_.columns->count == 4 && fits(cells_)) return true;
    }
    // The row fits no separator, and is split once more for the message.
    own_comes_first ? void(split_at_own_separator(content, leading_tabs))
                    : void(separator_ = split_edge_line(content, cells_, record_->owned));
    return false;
  };
  const bool is_split = split_content(content_);
  const auto is_ascii = [](char c) { return (c & 0x80) == 0; };
  if (dialect_.is_as_written || std::ranges::all_of(content_, is_ascii)) return;
  if (!is_split) split_content(record_->own(with_plain_blanks(content_)));
  for (std::string_view& cell : cells_) cell = trim_wide(cell);
}

/// A label such as `Total` where a node should be, and no second node.
bool Table::is_total() const {
  const Columns columns = dialect_.columns.value_or(Columns{0, 0, 1, 1});
  const auto is_label = [&](std::string_view text) {
    // Alone in its row, a node may well be called `all`.
    const bool is_alone = !dialect_.has_edges && text.data() == cell(columns.tail).data();
    const std::string words = lower_case(text);
    return words.starts_with("total ") || words.ends_with(" total") ||
           is_among(title_key(text), is_alone ? "|total|totals|grandtotal|"
                                              : "|total|totals|grandtotal|sum|all|mean|average|");
  };
  if (is_off_separator() && is_label(cell(0))) return true;
  const auto is_node = [&](std::size_t at) {
    return !cell(at).empty() && cell(at) != "-" &&
           (cells_.size() > 2 || !dialect_.has_edges || !columns.has_weight());
  };
  if (is_node(columns.tail) && is_node(columns.head) &&
      (cell(columns.tail) != cell(columns.head) || !is_label(cell(columns.tail))))
    return false;
  return std::ranges::any_of(cells_, is_label);
}

bool Table::set_aside() {
  if (dialect_.is_as_written || (dialect_.has_edges && !dialect_.columns)) return false;
  const Fields& titles = dialect_.titles;
  const std::size_t untitled =
      !titles.empty() && titles.front().empty() && cells_.size() < titles.size() ? 1 : 0;
  if (!titles.empty() && std::ranges::equal(std::span(titles).subspan(untitled), cells_))
    return true;
  if ((dialect_.is_ragged && titles.empty()) || !is_total()) return false;
  record_->warn(quoted_excerpt(content_) + " is read as a total, not as " +
                    (dialect_.has_edges ? "an edge" : "data"),
                place());
  note(content_);
  return true;
}

void Table::check_cells() {
  const std::size_t count = cells_.size();
  if (dialect_.columns && !fits(cells_) &&
      (dialect_.has_edges || count > dialect_.columns->count) && !dialect_.is_ragged) {
    const std::string found =
        "found " + std::to_string(count) + (count == 1 ? " field" : " fields");
    if (dialect_.is_plain)
      fail(found + " where this graph's edges have " + std::to_string(dialect_.columns->count) +
           "; write every edge as `u v flow`, or every edge as `u v low high`");
    fail(found +
         (dialect_.titles.empty()
              ? ", which is not what the chosen columns need"
              : " under " + std::to_string(dialect_.titles.size()) + " titles") +
         "; fill in each row (NA if a weight was not measured), or remove it");
  }
  if (is_off_separator() && dialect_.separator != '\t' && dialect_.first_row_line != line_ &&
      !std::exchange(saw_other_separator_, true))
    record_->warn(
        quoted_excerpt(content_) +
            " is read as an edge, though its separator is not the table's; start a footer with #",
        place());
  saw_other_separator_ |= is_off_separator();
  if (!dialect_.has_unproven_index) return;
  const std::optional<std::uint64_t> index = parse_count(cell(0));
  if (!index || (last_index_ ? *index != *last_index_ + 1 : *index > 1)) fail(one_title_short);
  last_index_ = index;
  may_be_a_chain_ &= parse_count(cell(1)) == *index + 1;
}

std::string_view Table::filled(std::size_t column, const char* what) const {
  if (!cell(column).empty()) return cell(column);
  fail(quoted_excerpt(content_) + " lacks its " + what + ", in column " +
       std::to_string(column + 1) + "; fill it in, or remove the row");
}

std::uint64_t Table::whole(std::size_t column, const char* what) const {
  std::string text(filled(column, what));
  // In a whole number, a mark before three digits groups thousands, unless it is the decimal mark.
  if (const char mark = separator_ == ';' ? '.' : ','; is_ambiguous(text, mark))
    std::erase(text, mark);
  const std::optional<Decimal> number = parse_decimal(without_grouping(text).value_or(text));
  if (const auto units = number ? number->in_units_of(0) : std::nullopt) return *units;
  fail(std::string("the ") + what + ' ' + quoted_excerpt(text) +
       " is no whole number; write it with digits alone");
}

void Table::see_marks(const WeightText& weight, Place place) {
  for (const std::string_view text : {weight.low, weight.high}) {
    if (!dotted_ && !dialect_.is_as_written && is_ambiguous(text, '.'))
      dotted_.emplace(
          place, "among decimal commas, the point in " + quoted_excerpt(text) +
                     " may mark thousands or decimals; write the flows without thousands marks");
    saw_decimal_comma_ |=
        text.find(',') != npos &&
        (weight.has_decimal_commas || (Number::parse(text) && !is_ambiguous(text, ',')));
  }
}

void Table::check_marks() const {
  if (dotted_ && saw_decimal_comma_) throw ParseError(*dotted_);
}

void Table::warn_of_unread(const Fields& titles, std::size_t weight,
                           const std::function<bool(std::size_t)>& is_read, Place place) {
  std::string unread;
  for (std::size_t at = 0; at < titles.size(); ++at) {
    if (!is_read(at) && !title_key(titles[at]).empty() && (at > 0 || !is_index_title(titles[at])))
      unread += (unread.empty() ? "" : ", ") + quoted_excerpt(titles[at]);
  }
  if (unread.empty()) return;
  const std::string subject = dialect_.has_edges ? "the flows" : "the nodes' weights";
  record_->warn((weight == npos ? "no column holds " + subject
                                : subject + " come from " + quoted_excerpt(titles[weight])) +
                    "; not read: " + excerpt(unread, 400),
                place);
}

void Table::finish() const {
  if (dialect_.has_unproven_index && may_be_a_chain_ && last_index_ && dialect_.has_edges)
    throw ParseError(place_of_titles(), one_title_short);
}

}  // namespace mfd
