#include "gramprobe/fuzz/process.hpp"

#include <cerrno>
#include <csignal>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "gramprobe/base/spawn.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kKeptOutput = std::size_t{1}
                                    << 19U;             ///< At the start of a flood, and at least at its end.
constexpr std::size_t kMargin = std::size_t{1} << 14U;  ///< Longer than a message or a sanitizer's report.
constexpr std::size_t kMostSieved = 8 * kKeptOutput;    ///< By then one more match tells nothing new.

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

enum class Flow : bool { ToUs, ToThem };

Channel open_pipe(Flow flow) {
  std::array ends{-1, -1};
  const bool is_open = pipe2(ends.data(), O_CLOEXEC) == 0;
  if (flow == Flow::ToThem) {
    std::swap(ends[0], ends[1]);
  }
  return {opened(is_open && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0 ? ends[0] : -1, "open a pipe"),
          Descriptor(ends[1])};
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

Process::Process(const std::vector<std::string>& command, const std::optional<std::string>& input_path,
                 OutputSieve matters)
    : matters_(std::move(matters)) {
  Channel input =
      input_path ? Channel{{}, opened(open(input_path->c_str(), O_RDONLY | O_CLOEXEC), "open the input file")}
                 : open_pipe(Flow::ToThem);
  Channel out = open_pipe(Flow::ToUs);
  Channel err = open_pipe(Flow::ToUs);
  const Spawned child = spawn(
      command,
      {.streams = {input.theirs.number(), out.theirs.number(), err.theirs.number()}, .leads_group = true});
  if (child.error != 0) {
    throw cannot("run " + ticked(command.front()), child.error, how_to_run(command.front(), child.error));
  }
  id_ = child.id;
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
  for (std::size_t index = 0; index < streams_.size(); ++index) {
    if (events[index].revents != 0 || ending_) {
      streams_[index].drain(matters_);
    }
  }
}

bool Process::collect(std::chrono::milliseconds patience) {
  constexpr std::chrono::seconds kLongest{1};  // Something that the parser started may print for ever.
  const auto end = std::chrono::steady_clock::now() + kLongest;
  bool has_come = false;
  while ((streams_[0].pipe || streams_[1].pipe) && std::chrono::steady_clock::now() < end) {
    std::array<pollfd, 2> events{
        {{streams_[0].pipe.number(), POLLIN, 0}, {streams_[1].pipe.number(), POLLIN, 0}}};
    if (poll(events.data(), events.size(), static_cast<int>(patience.count())) <= 0) {
      break;
    }
    for (Stream& stream : streams_) {
      has_come = stream.drain(matters_) || has_come;
    }
  }
  return has_come;
}

void Process::clear_output() {
  for (Stream& stream : streams_) {
    stream = {std::move(stream.pipe)};
  }
}

void Process::feed() {
  if (unsent_.empty()) {
    return;
  }
  const ssize_t sent = write(input_.number(), unsent_.data(), unsent_.size());
  if (sent >= 0) {
    unsent_.erase(0, static_cast<std::size_t>(sent));
  } else if (errno != EAGAIN && errno != EINTR) {
    unsent_.clear();
  }
}

bool Process::has_left_input_unread() const {
  int waiting = 0;
  return !unsent_.empty() || (ioctl(their_input_.number(), FIONREAD, &waiting) == 0 && waiting > 0);
}

void Process::look_for_ending() {
  siginfo_t info{};
  if (waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0) {
    ending_ = {.is_signal = info.si_code != CLD_EXITED, .code = info.si_status};
  }
}

/// One read takes all that a pipe can hold. True if there was something.
bool Process::Stream::drain(const OutputSieve& matters) {
  std::array<char, 1U << 16U> block;
  const ssize_t count = pipe.number() < 0 ? -1 : read(pipe.number(), block.data(), block.size());
  if (count == 0) {
    pipe = {};
  } else if (count > 0) {
    text.append(block.data(), static_cast<std::size_t>(count));
  }
  if (text.size() > sieved + (3 * kKeptOutput)) {
    // Stretches are looked at with their margins, so that no match falls into a cut.
    const std::size_t begin = kKeptOutput + sieved;
    const std::string_view stretch =
        std::string_view(text).substr(begin - kMargin, kKeptOutput + (2 * kMargin));
    if (sieved < kMostSieved && matters(stretch)) {
      sieved += kKeptOutput + kMargin;
    } else {
      text.replace(begin, kKeptOutput, "\n");
      is_whole = false;
    }
  }
  return count > 0;
}

}  // namespace gramprobe
