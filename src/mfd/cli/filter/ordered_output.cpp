#include "mfd/cli/filter/ordered_output.hpp"

#include <array>
#include <climits>
#include <csignal>

namespace mfd {
namespace {

std::array<char, PATH_MAX> file_to_remove{};

extern "C" void remove_file_and_die(int signal_number) {
  unlink(file_to_remove.data());
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

void remove_on_signal(const std::string& path) {
  path.copy(file_to_remove.data(), file_to_remove.size() - 1);
  for (const int signal_number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU}) {
    if (std::signal(signal_number, remove_file_and_die) == SIG_IGN)
      std::signal(signal_number, SIG_IGN);
  }
}

/// Ends silently, as filters do under `| head`, even if the parent left SIGPIPE ignored.
[[noreturn]] void die_of_closed_pipe() {
  std::signal(SIGPIPE, SIG_DFL);
  std::raise(SIGPIPE);
  _exit(128 + SIGPIPE);
}

}  // namespace

OrderedOutput::OrderedOutput(const CommonOptions& options, Console& console)
    : options_(options), console_(console), file_(options.output) {
  std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file size is reported like a full disk
  if (!file_.temporary_path().empty()) remove_on_signal(file_.temporary_path());
  if (options.gzip) gzip_.emplace();
  write(options.format->preamble);
}

void OrderedOutput::submit(Results results) {
  const std::lock_guard lock(mutex_);
  waiting_bytes_ += results.text.size();
  waiting_.emplace(results.first, std::move(results));
  for (auto next = waiting_.begin(); next != waiting_.end() && next->first == next_;
       next = waiting_.erase(next)) {
    const Results& ready = next->second;
    for (const auto& [level, message] : ready.messages) {
      console_.report(level, message);
      saw_errors_ |= level == Diagnostic::Level::error;
    }
    if (options_.format->gather != nullptr)
      gathered_ += ready.text;
    else
      options_.format->marks_names ? write(names_.resolve(ready.text)) : write(ready.text);
    waiting_bytes_ -= ready.text.size();
    tally_.add(ready.tally);
    next_ += ready.count;
  }
  console_.count_graphs(next_);
}

std::size_t OrderedOutput::waiting_bytes() {
  const std::lock_guard lock(mutex_);
  return waiting_bytes_;
}

void OrderedOutput::write(std::string_view text) {
  if (!text.empty()) gzip_ ? write_bytes(gzip_->write(text)) : write_bytes(text);
}

void OrderedOutput::write_bytes(std::string_view bytes) {
  try {
    file_.write(bytes);
  } catch (const WriteError& error) {
    abort(error);
  }
}

void OrderedOutput::flush() {
  const std::lock_guard lock(mutex_);
  if (gzip_ && file_.is_direct() && next_ > 0) write_bytes(gzip_->end_member());
}

void OrderedOutput::end_if_abandoned() {
  if (file_.is_abandoned()) die_of_closed_pipe();
}

void OrderedOutput::abort(const WriteError& error) {
  if (error.error == EPIPE) die_of_closed_pipe();
  abort(std::string(error.what()));
}

void OrderedOutput::abort(const std::string& message) {
  if (!file_.temporary_path().empty()) unlink(file_.temporary_path().c_str());
  console_.say(message);
  _exit(exit_failure);
}

void OrderedOutput::finish(bool is_input_whole) {
  if (!is_input_whole && tally_.graphs() == 0 && !file_.is_direct()) return;
  if (options_.format->gather != nullptr) {
    if (!is_input_whole || saw_errors_)
      return console_.say("the table is not written, as it would lack what the errors above name");
    if (tally_.graphs() == 0) {
      saw_errors_ = true;
      return console_.say(
          "the table is not written, as there is no graph; check the stages before this one");
    }
    write(options_.format->gather(gathered_));
  }
  if (options_.format->conclusion != nullptr) write(options_.format->conclusion(tally_));
  if (gzip_) write_bytes(gzip_->end_member());
  try {
    file_.commit();
  } catch (const WriteError& error) {
    abort(error);
  }
}

}  // namespace mfd
