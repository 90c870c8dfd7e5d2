#include "gramprobe/fuzz/process.hpp"

#include <cerrno>
#include <csignal>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kKeptOutput = std::size_t{1} << 19U;

InputError cannot(std::string_view doing, int cause, std::string help = {}) {
  return {Code::Io,
          {},
          fmt::format("cannot {}: {}", doing, std::generic_category().message(cause)),
          std::move(help)};
}

std::string how_to_run(const std::string& program, int cause) {
  if (cause == EACCES || cause == ENOEXEC) {
    return "if it is a script, put its interpreter before it";
  }
  if (program.find('/') == std::string::npos && access(program.c_str(), F_OK) == 0) {
    return fmt::format("for the file in this folder, write {}", ticked("./" + program));
  }
  if (program.find(' ') != std::string::npos) {
    return "no shell reads the command, so give each word on its own, or put `sh -c` before it";
  }
  return {};
}

/// Takes the result of a system call, and says what was `doing` if that failed.
Descriptor opened(int number, std::string_view doing) {
  if (number < 0) {
    throw cannot(doing, errno);
  }
  return Descriptor(number);
}

struct Channel {
  Descriptor ours;
  Descriptor theirs;
};

Channel open_pipe() {
  std::array ends{-1, -1};
  const bool is_open = pipe2(ends.data(), O_CLOEXEC) == 0 && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0;
  return {opened(is_open ? ends[0] : -1, "open a pipe"), Descriptor(ends[1])};
}

/// Unlike a pipe, a socket can be written to without the risk of SIGPIPE.
Channel open_socket() {
  std::array ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  return {opened(ends[0], "open a socket"), Descriptor(ends[1])};
}

pid_t spawn(std::vector<std::string> command, const std::array<int, 3>& streams) {
  std::vector<char*> arguments;
  for (std::string& argument : command) {
    arguments.push_back(argument.data());
  }
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (std::size_t stream = 0; stream < streams.size(); ++stream) {
    posix_spawn_file_actions_adddup2(&actions, streams[stream], static_cast<int>(stream));
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t id = 0;
  const int error = posix_spawnp(&id, arguments.front(), &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw cannot("run " + ticked(command.front()), error, how_to_run(command.front(), error));
  }
  return id;
}

Descriptor watch([[maybe_unused]] pid_t id) {
#ifdef SYS_pidfd_open
  if (const auto number = static_cast<int>(syscall(SYS_pidfd_open, id, 0)); number >= 0) {
    return Descriptor(number);
  }
#endif
  return {};
}

}  // namespace

Process::Process(const std::vector<std::string>& command, const std::optional<std::string>& input_path) {
  Channel input =
      input_path ? Channel{{}, opened(open(input_path->c_str(), O_RDONLY | O_CLOEXEC), "open the input file")}
                 : open_socket();
  Channel out = open_pipe();
  Channel err = open_pipe();
  id_ = spawn(command, {input.theirs.number(), out.theirs.number(), err.theirs.number()});
  watch_ = watch(id_);
  input_ = std::move(input.ours);
  their_input_ = std::move(input.theirs);
  streams_[0].pipe = std::move(out.ours);
  streams_[1].pipe = std::move(err.ours);
}

/// The child is reaped only here, so until now its id, which is the group's, cannot have been given to
/// another.
Process::~Process() {
  kill(-id_, SIGKILL);
  kill(id_, SIGKILL);
  while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void Process::wait(std::chrono::milliseconds longest) {
  feed();
  std::array<pollfd, 4> events{{{streams_[0].pipe.number(), POLLIN, 0},
                                {streams_[1].pipe.number(), POLLIN, 0},
                                {watch_.number(), POLLIN, 0},
                                {unsent_.empty() ? -1 : input_.number(), POLLOUT, 0}}};
  const bool is_watched = watch_.number() >= 0;
  poll(events.data(), events.size(), is_watched ? static_cast<int>(longest.count()) : 1);
  if (!is_watched || events[2].revents != 0) {
    look_for_ending();
  }
  for (Stream& stream : streams_) {
    stream.drain();
  }
}

void Process::feed() {
  if (unsent_.empty()) {
    return;
  }
  const ssize_t sent = ::send(input_.number(), unsent_.data(), unsent_.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  if (sent >= 0) {
    unsent_.erase(0, static_cast<std::size_t>(sent));
  } else if (errno != EAGAIN && errno != EINTR) {
    unsent_.clear();
  }
}

bool Process::has_left_input_unread() const {
  char byte = 0;
  return !unsent_.empty() || recv(their_input_.number(), &byte, 1, MSG_DONTWAIT | MSG_PEEK) > 0;
}

void Process::look_for_ending() {
  siginfo_t info{};
  if (waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0) {
    ending_ = {.is_signal = info.si_code != CLD_EXITED, .code = info.si_status};
  }
}

/// One read takes all that a pipe can hold.
void Process::Stream::drain() {
  std::array<char, 1U << 16U> block;
  const ssize_t count = pipe.number() < 0 ? -1 : read(pipe.number(), block.data(), block.size());
  if (count == 0) {
    pipe = {};
  } else if (count > 0) {
    text.append(block.data(), static_cast<std::size_t>(count));
  }
  if (text.size() > 4 * kKeptOutput) {
    text.erase(kKeptOutput, text.size() - (2 * kKeptOutput));
  }
}

}  // namespace gramprobe
