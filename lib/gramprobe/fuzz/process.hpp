/// A child process in a process group of its own, so that stopping it stops all that it started.
#pragma once

#include <array>
#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sys/types.h>

#include "gramprobe/base/descriptor.hpp"

namespace gramprobe {

struct Ending {
  bool is_signal = false;
  int code = 0;  ///< The exit code, or the signal.
};

/// Whether a stretch of output has something that must not be lost.
using OutputSieve = std::function<bool(std::string_view)>;

class Process {
 public:
  /// Starts `command`, with no shell. Its standard input is the file `input_path`, or without one whatever is
  /// given to `send`. Throws `InputError` if it cannot be started.
  Process(const std::vector<std::string>& command, const std::optional<std::string>& input_path,
          OutputSieve matters);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// Kills the whole group.
  ~Process();

  /// Queues bytes; `wait` passes them on.
  void send(std::string_view bytes) { unsent_ += bytes; }
  void close_input() { input_ = {}; }

  /// Returns when something has happened, or after `longest`.
  void wait(std::chrono::milliseconds longest);

  /// Takes output until both streams are closed, or have been quiet for `patience`. True if any came.
  bool collect(std::chrono::milliseconds patience);

  [[nodiscard]] const std::optional<Ending>& ending() const { return ending_; }

  /// Once it has ended: whether some of what was sent never reached it.
  [[nodiscard]] bool has_left_input_unread() const;

  /// What has arrived, for the caller to take. Of a flood, the start and the end are kept, and what
  /// `matters` in between.
  [[nodiscard]] std::string& out() { return streams_[0].text; }
  [[nodiscard]] std::string& err() { return streams_[1].text; }
  [[nodiscard]] bool is_out_whole() const { return streams_[0].is_whole; }
  void clear_output();

 private:
  struct Stream {
    Descriptor pipe{};
    std::string text{};
    std::size_t sieved = 0;  ///< Bytes that were kept from the middle.
    bool is_whole = true;

    bool drain(const OutputSieve& matters);
  };

  void feed();
  void look_for_ending();

  OutputSieve matters_;
  pid_t id_ = 0;
  Descriptor watch_;  ///< Readable once the process has ended, where the system offers that.
  Descriptor input_;
  Descriptor their_input_;  ///< Kept open, to see what is waiting there, and so that no SIGPIPE comes.
  std::string unsent_;
  std::array<Stream, 2> streams_;
  std::optional<Ending> ending_;
};

}  // namespace gramprobe
