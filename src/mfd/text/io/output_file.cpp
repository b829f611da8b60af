#include "mfd/text/io/output_file.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <chrono>
#include <filesystem>
#include <system_error>

#include "mfd/text/io/fields.hpp"

namespace mfd {
namespace {

namespace fs = std::filesystem;

constexpr mode_t usual_mode = 0666;

/// Whether this names an open descriptor, as /dev/stdout leads to. Its file is not ours to replace.
bool is_in_proc(const fs::path& path) {
  struct statfs system {};
  return statfs((path.parent_path() / ".").c_str(), &system) == 0 &&
         system.f_type == PROC_SUPER_MAGIC;
}

/// Follows links even to a file that is not there yet, but not out of /proc.
fs::path follow_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  for (int link = 0; link < most_links && fs::is_symlink(path, ignored) && !is_in_proc(path);
       ++link)
    path = path.parent_path() / fs::read_symlink(path, ignored);
  return path;
}

/// The descriptor of this process that the path names, if it does.
std::optional<std::uint64_t> own_descriptor(const fs::path& path) {
  std::error_code ignored;
  if (!fs::equivalent(path.parent_path(), "/proc/self/fd", ignored)) return {};
  return parse_count(path.filename().native());
}

std::string descriptor_path(const Descriptor& file) {
  return "/proc/self/fd/" + std::to_string(file.get());
}

}  // namespace

WriteError::WriteError(const std::string& path, int error_number)
    : std::runtime_error("cannot write " + (path == "-" ? "to stdout" : path) + ": " +
                         std::generic_category().message(error_number)),
      error(error_number) {}

void OutputFile::check(bool succeeded) const {
  if (!succeeded) throw WriteError(path_, errno);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  struct stat existing {};
  const bool exists = path_ != "-" && stat(path_.c_str(), &existing) == 0;
  const fs::path target = path_ == "-" ? "" : follow_links(path_);
  if (const auto own = path_ == "-" ? STDOUT_FILENO : own_descriptor(target)) {
    file_ = Descriptor(fcntl(static_cast<int>(*own), F_DUPFD_CLOEXEC, 3));
  } else if (exists && (!S_ISREG(existing.st_mode) || is_in_proc(target))) {
    file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  } else {
    check(access(path_.c_str(), W_OK) == 0 || errno == ENOENT);
    target_ = target;
    open_temporary();
    if (exists) fchmod(file_.get(), existing.st_mode & ACCESSPERMS);
  }
  check(file_.is_open());
  // A pipe's usual 64 KiB make the stages wait for one another. For anything else this fails,
  // harmlessly.
  fcntl(file_.get(), F_SETPIPE_SZ, 1 << 20);
}

std::string OutputFile::new_temporary_path() const {
  const auto stamp = std::chrono::steady_clock::now().time_since_epoch().count();
  return fs::path(target_).parent_path() /
         (".mfd-" + std::to_string(getpid()) + "-" + std::to_string(file_.get()) + "-" +
          std::to_string(stamp));
}

// A nameless file leaves nothing behind, even after SIGKILL.
void OutputFile::open_temporary() {
  const fs::path directory = fs::path(target_).parent_path() / ".";
  file_ = Descriptor(open(directory.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, usual_mode));
  if (file_.is_open() && access(descriptor_path(file_).c_str(), F_OK) == 0) return;
  const std::string name = new_temporary_path();
  const int named = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, usual_mode);
  check(named >= 0);
  file_ = Descriptor(named);
  temporary_ = name;
}

void OutputFile::write(std::string_view bytes) { check(write_all(file_.get(), bytes)); }

void OutputFile::commit() {
  // Else a crash could leave the new name on a file that is not whole.
  if (!is_direct()) check(fsync(file_.get()) == 0 || errno == EINVAL);
  if (!is_direct() && temporary_.empty()) {
    const std::string name = new_temporary_path();
    check(linkat(AT_FDCWD, descriptor_path(file_).c_str(), AT_FDCWD, name.c_str(),
                 AT_SYMLINK_FOLLOW) == 0);
    temporary_ = name;
  }
  check(close(file_.release()) == 0);  // network file systems report a full disk only here
  if (!is_direct()) check(rename(temporary_.c_str(), target_.c_str()) == 0);
  temporary_.clear();
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

bool OutputFile::is_abandoned() const {
  pollfd state{file_.get(), 0, 0};
  return is_direct() && poll(&state, 1, 0) > 0 && (state.revents & POLLERR) != 0;
}

}  // namespace mfd
