#include "mfd/filter/input_files.hpp"

#include "mfd/read/formats.hpp"

namespace mfd {

bool InputFiles::next(Batch& batch) {
  while (!splitter_.has_records()) {
    if (!reader_ && next_path_ == paths_.size()) return false;
    try {
      reader_ ? read_more() : open_next();
    } catch (const FileError& error) {
      console_.say(name_ + ": " + error.what());
      saw_errors_ = true;
      reader_.reset();
    } catch (const BrokenInput& error) {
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
  reader_.emplace(path, refuse_other_binary);
}

void InputFiles::read_more() {
  constexpr int brief_milliseconds = 20;
  constexpr int stall_milliseconds = 250;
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
