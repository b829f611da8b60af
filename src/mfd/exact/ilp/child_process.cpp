#include "mfd/exact/ilp/child_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>

#include "mfd/core/base/descriptor.hpp"

namespace mfd {
namespace {

/// posix_spawn, since a process with threads must not just fork.
std::optional<pid_t> spawn(std::string program, int input, int output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, 3);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  std::string parent = std::to_string(getpid());
  const std::array<char*, 3> arguments{program.data(), parent.data(), nullptr};
  pid_t child = 0;
  const int error =
      posix_spawn(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return {};
  return child;
}

/// Reads until the pipe closes. False if time or memory ran out first.
bool read_all(int pipe, std::size_t most_bytes, Budget& budget, std::string& output) {
  constexpr int poll_milliseconds = 20;
  std::array<char, 16384> buffer{};
  for (; !budget.expired() && output.size() <= most_bytes; budget.look_at_clock()) {
    pollfd waiting{pipe, POLLIN, 0};
    if (poll(&waiting, 1, poll_milliseconds) <= 0) continue;
    const ssize_t count = read(pipe, buffer.data(), buffer.size());
    if (count == 0) return true;
    if (count > 0) output.append(buffer.data(), static_cast<std::size_t>(count));
  }
  return false;
}

/// Waits for the child while there is time, else kills it. True if it exited with status 0.
bool reap(pid_t child, bool wait_for_it, Budget& budget) {
  int status = 0;
  for (; wait_for_it && !budget.expired(); budget.look_at_clock()) {
    const pid_t ended = waitpid(child, &status, WNOHANG);
    if (ended == child) return WIFEXITED(status) && WEXITSTATUS(status) == 0;
    if (ended < 0 && errno == ECHILD)
      return true;  // SIGCHLD is ignored here, so the status is lost
    usleep(200);
  }
  kill(child, SIGKILL);
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return false;
}

}  // namespace

std::optional<std::string> run_child(const std::string& program, std::string_view input,
                                     std::size_t most_bytes, Budget& budget) {
  // A file in memory, so that a child that never reads cannot block the writer.
  const Descriptor input_file(memfd_create("mfd-model", MFD_CLOEXEC));
  if (!write_all(input_file.get(), input) || lseek(input_file.get(), 0, SEEK_SET) != 0) return {};
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return {};
  const Descriptor from_child(ends[0]);
  const std::optional<pid_t> child = spawn(program, input_file.get(), Descriptor(ends[1]).get());
  if (!child) return {};
  std::string output;
  if (!reap(*child, read_all(from_child.get(), most_bytes, budget, output), budget)) return {};
  return output;
}

}  // namespace mfd
