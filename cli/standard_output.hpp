/// Standard output as a stream that does not lose its failures.
#pragma once

#include <array>
#include <exception>
#include <streambuf>

namespace gramprobe::cli {

/// Thrown when the reader of a listing has gone, as `head` does.
class PipeClosed : public std::exception {};

/// Throws `InputError` on a full disk or any other failure. Set `badbit` in the stream's `exceptions`.
class StandardOutput : public std::streambuf {
 public:
  enum class OnClosedPipe : bool { Discard, Throw };

  explicit StandardOutput(OnClosedPipe on_closed_pipe);

 protected:
  int_type overflow(int_type character) override;
  int sync() override;

 private:
  OnClosedPipe on_closed_pipe_;
  std::array<char, 1U << 16U> buffer_{};
};

}  // namespace gramprobe::cli
