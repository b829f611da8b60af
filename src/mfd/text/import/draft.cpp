#include "mfd/text/import/draft.hpp"

#include <algorithm>

#include "mfd/core/base/escape.hpp"
#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/stream/graph_text.hpp"

namespace mfd {

Draft::Draft(ImportedFile file, std::string_view name, Place place, std::string_view keys)
    : file_(std::move(file)) {
  record_.origin.place = place;
  record_.origin.header = record_.own("# " + std::string(keys) + "name = " + printable(name));
  record_.instance.input.allows_cycles = true;
  builder_.begin(record_, {.round_to = 0});
}

void Draft::fail(const ParseError& fault, std::string_view line) {
  constexpr std::size_t most_bytes = 1 << 20;
  if (!fault_) fault_.emplace(fault);
  if (!line.empty() && lines_left_out_.size() < most_bytes)
    lines_left_out_ += "# not read: " + printable(excerpt(line, 1000)) + '\n';
}

void Draft::refuse_as_too_large(Place place) {
  fault_.emplace(place, too_many_edges());
  is_too_large_ = true;
  record_.clear_graph();
  builder_ = RowBuilder();
  builder_.begin(record_, {});
}

void Draft::speak_for_file() {
  std::ranges::move(std::exchange(file_->diagnostics, {}), std::back_inserter(record_.diagnostics));
  said_for_file_ = record_.diagnostics.size();
  std::ranges::move(std::exchange(file_->annotations.foreign, {}),
                    std::back_inserter(record_.annotations.foreign));
}

void Draft::finish(std::uint64_t index, Record& record) {
  builder_.end_nodes();
  if (!fault_) attempt([&] { builder_.finish(false); });
  if (fault_) {
    std::string text;
    if (!record_.instance.input.edges.empty())
      append_graph(text, record_.instance.input, {}, record_.annotations.measured);
    record_.origin.body = record_.own(text + lines_left_out_);

    record_.diagnostics.resize(said_for_file_);
    fault_->reject(record_, true);
  }
  record_.origin.index = index;
  record = std::move(record_);
}

void StrayLines::add(const ParseError& fault) {
  constexpr std::size_t most = 1'000'000;
  if (!first_) first_.emplace(fault);
  if (++count_ > most)
    throw FileError("over a million lines cannot be read; the first is line " +
                    std::to_string(first_->place.line) + ": " + first_->what());
}

std::shared_ptr<Draft> StrayLines::take_draft(const ImportedFile& file, std::string_view name) {
  const std::optional<ParseError> first = std::exchange(first_, {});
  if (!first) return nullptr;
  auto draft = std::make_shared<Draft>(file, name, first->place);
  draft->fail({first->place,
               first->what() +
                   (" (lines left out, as their graph is unknown: " + std::to_string(count_)) +
                   ")"});
  return draft;
}

}  // namespace mfd
