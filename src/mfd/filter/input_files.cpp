#include "mfd/filter/input_files.hpp"

#include <filesystem>

#include "mfd/read/formats.hpp"

namespace mfd {

constexpr int stall_milliseconds = 250;

bool InputFiles::next(Batch& batch) {
  while (!splitter_.has_records()) {
    if (!drafts_.empty()) {
      std::move(drafts_.front()).hand_over(splitter_, batch);
      drafts_.pop_front();
      return true;
    }
    if (!reader_ && next_path_ == paths_.size()) return false;
    try {
      !reader_ ? open_next() : is_undecided_ ? look_at_start() : read_more();
    } catch (const FileError& error) {
      console_.say(name_ + ": " + error.what());
      saw_errors_ = true;
      reader_.reset();
    } catch (const BrokenInput& error) {
      splitter_.scan();
      if (dynamic_cast<const TrailingBytes*>(&error) != nullptr) splitter_.finish();
      splitter_.finish(error.what());
      reader_.reset();
    }
  }
  splitter_.take(batch);
  return true;
}

void InputFiles::open_next() {
  const std::string& path = paths_[next_path_++];
  name_ = path == "-" ? "stdin" : path;
  splitter_ = Splitter(splitter_.next_index(), content_);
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
  if (!importer_->takes(splitter_.buffer())) return splitter_.scan();
  drafts_ = importer_->read_file(name_, std::exchange(splitter_.buffer(), {}), *reader_);
  reader_.reset();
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
