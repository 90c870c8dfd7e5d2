/// What `fuzz` and `reduce` share: the program under test, how to read its verdict, and Ctrl-C.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/fuzz/target.hpp"
#include "options.hpp"

namespace gramprobe::cli {

/// Set by Ctrl-C and its like, after `prepare_for_children`.
inline std::atomic<bool> is_interrupted = false;

/// The parser runs in a process group of its own, so Ctrl-C reaches only us, and we stop it.
void prepare_for_children();

class TargetOptions {
 public:
  /// After the command's other arguments.
  void declare_command(Options& options);
  void declare_verdict(Options& options);

  void refuse_clashes() const;

  /// Throws `InputError` for a malformed value. `example` shows where the command goes.
  [[nodiscard]] TargetCommand read(const std::string& example) const;

  [[nodiscard]] std::optional<Seconds> hang_limit() const { return std::optional<Seconds>(hang_seconds_); }

 private:
  std::vector<std::string> misplaced_;
  TargetCommand command_;
  std::vector<std::string> accepting_;
  std::vector<std::string> crashing_;
  std::vector<std::string> skipping_;
  std::vector<std::string> skipping_patterns_;
  std::optional<double> hang_seconds_;
};

}  // namespace gramprobe::cli
