#include "standard_output.hpp"

#include <cerrno>
#include <csignal>
#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe::cli {

StandardOutput::StandardOutput(OnClosedPipe on_closed_pipe) : on_closed_pipe_(on_closed_pipe) {
  // Writes then fail with an error that can be reported. Unlike SIG_IGN, a handler is not inherited by the
  // programs that we start.
  for (const int signal : {SIGPIPE, SIGXFSZ}) {
    std::signal(signal, [](int /*signal*/) {});
  }
  setp(buffer_.begin(), buffer_.end());
}

StandardOutput::int_type StandardOutput::overflow(int_type character) {
  sync();
  return character == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(character));
}

int StandardOutput::sync() {
  std::string_view pending(pbase(), pptr());
  setp(buffer_.begin(), buffer_.end());
  while (!pending.empty()) {
    const ssize_t written = write(STDOUT_FILENO, pending.data(), pending.size());
    if (written >= 0) {
      pending.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EPIPE && on_closed_pipe_ == OnClosedPipe::Discard) {
      break;
    } else if (errno == EPIPE) {
      throw PipeClosed();
    } else if (errno != EINTR) {
      throw InputError(Code::Io, {},
                       fmt::format("cannot write the output: {}", std::generic_category().message(errno)));
    }
  }
  return 0;
}

}  // namespace gramprobe::cli
