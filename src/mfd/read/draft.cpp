#include "mfd/read/draft.hpp"

#include <tuple>

#include "mfd/io/escape.hpp"

namespace mfd {

Draft::Draft(std::string_view name, Place place, std::string_view keys)
    : header_("# " + std::string(keys) + "name = " + printable(name)), place_(place) {}

void Draft::add(Section section, const std::vector<std::string_view>& fields, Place place) {
  Lines& lines = sections_[static_cast<std::size_t>(section)];
  for (const std::string_view field : fields) {
    append_field(lines.text, field);
    lines.text += ' ';
  }
  lines.text.back() = '\n';
  lines.places.push_back(place);
}

void Draft::warn(const std::string& message) {
  warning_ += (warning_.empty() ? "" : "; ") + message;
}

void Draft::fail(Place place, const std::string& cause) {
  if (fault_.empty()) std::tie(place_, fault_) = std::pair(place, cause);
}

void Draft::hand_over(Splitter& splitter, Batch& batch) && {
  splitter = Splitter(splitter.next_index());
  std::string& text = splitter.buffer() = header_ + '\n';
  std::vector<Place> places{place_};
  for (std::size_t section = 0; section < sections_.size(); ++section) {
    const Lines lines = std::move(sections_[section]);
    if (lines.places.empty()) continue;
    (text.append(section_titles[section]) += '\n') += lines.text;
    places.push_back(place_);
    places.insert(places.end(), lines.places.begin(), lines.places.end());
  }
  splitter.know_format();
  splitter.scan();
  splitter.finish();
  splitter.take(batch);
  RawRecord& record = batch.records.front();
  record.places = std::move(places);
  record.warning = fault_.empty() ? warning_ : "";
  if (!fault_.empty()) record.fault = fault_;
}

void StrayLines::add(Place place, const std::string& cause) {
  if (count_++ == 0) std::tie(first_, cause_) = std::pair(place, cause);
}

void StrayLines::append_to(Drafts& drafts, std::string_view name) const {
  if (count_ == 0) return;
  drafts.emplace_back(name, first_)
      .fail(first_, cause_ + " (lines left out, as their graph is unknown: " +
                        std::to_string(count_) + ")");
}

}  // namespace mfd
