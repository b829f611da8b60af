#include "mfd/cli/filter/input_files.hpp"

#include <filesystem>

#include "mfd/text/stream/input_formats.hpp"

namespace mfd {

constexpr int stall_milliseconds = 250;

bool InputFiles::next(Batch& batch) {
  while (!splitter_.has_records()) {
    if (drafts_ && take_drafts(batch)) return true;
    if (!reader_ && next_path_ == paths_.size()) return false;
    try {
      !reader_ ? open_next() : is_undecided_ ? look_at_start() : read_more();
    } catch (const FileError& error) {
      report(error.what());
      reader_.reset();
    } catch (const BrokenInput& error) {
      splitter_.scan();
      if (dynamic_cast<const TrailingBytes*>(&error) != nullptr) splitter_.finish();
      splitter_.finish(error.what());
      reader_.reset();
    }
  }
  splitter_.take(batch);
  for (RawRecord& record : batch.records) record.request = request_;
  return true;
}

bool InputFiles::take_drafts(Batch& batch) {
  constexpr std::size_t most_edges = 4096;
  batch = {};
  for (std::size_t edges = 0; drafts_ && edges < most_edges;) {
    std::shared_ptr<Draft> draft = drafts_();
    if (!draft) {
      drafts_ = nullptr;
      break;
    }
    edges += 16 + draft->record().instance.input.edges.size();
    RawRecord& record = batch.records.emplace_back();
    record.index = splitter_.take_index();
    record.build = std::bind_front(&Draft::finish, std::move(draft));
  }
  return !batch.records.empty();
}

void InputFiles::report(const std::string& error) {
  console_.say(name_ + ": " + error);
  saw_errors_ = true;
}

void InputFiles::open_next() {
  const std::string& path = paths_[next_path_++];
  name_ = path == "-" ? "stdin" : path;
  splitter_ = Splitter(splitter_.next_index(), content_);
  request_ = nullptr;
  if (std::error_code ignored; path != "-" && std::filesystem::is_directory(path, ignored)) {
    if (importer_ == nullptr)
      throw FileError(
          "is a directory; name the files in it, or give IsoQuant's folders to mfd-import");
    drafts_ = importer_->read_folder(path);
    return;
  }
  reader_.emplace(path, refuse_other_binary);
  is_undecided_ = importer_ != nullptr;
}

void InputFiles::look_at_start() {
  const Pull pulled = reader_->pull(splitter_.buffer(), stall_milliseconds);
  if (pulled == Pull::idle) on_stall_();
  if (pulled != Pull::end && !shows_format(splitter_.buffer())) return;
  is_undecided_ = false;
  const auto rest = [this](std::string& text) { return reader_->pull(text, -1) != Pull::end; };
  Importer::Reading reading =
      importer_->read_file(name_, splitter_.buffer(), rest, splitter_.next_index());
  if (!reading.complaint.empty()) report(reading.complaint);
  if ((drafts_ = std::move(reading.drafts))) return reader_.reset();
  if ((request_ = reading.request) != nullptr) splitter_.expect_table();
  splitter_.scan();
}

void InputFiles::read_more() {
  constexpr int brief_milliseconds = 20;
  const bool holding = splitter_.holds_closed_record();
  switch (reader_->pull(splitter_.buffer(), holding ? brief_milliseconds : stall_milliseconds)) {
    case Pull::progress:
      return splitter_.scan();
    case Pull::idle:
      return holding ? splitter_.release_closed_record() : on_stall_();
    case Pull::end:
      splitter_.finish();
      return reader_.reset();
  }
}

}  // namespace mfd
