/// A command: options in, one library call, a report out.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "invocation.hpp"
#include "options.hpp"

namespace gramprobe::cli {

enum class ExitCode : std::uint8_t {
  Holds = 0,
  Finding = 1,
  BadInput = 2,
  GaveUp = 3,
};

struct CommandInfo {
  std::string name{};
  std::string summary{};
  std::vector<std::string> formats{"text", "json"};  ///< The first is the default.

  /// A listing has no verdict, so it stops when its reader does. Other commands finish, for their exit code.
  bool is_listing = false;

  std::string example{};  ///< Shown after bad usage, where people often guess the arguments wrongly.
};

class Command {
 public:
  virtual ~Command() = default;

  [[nodiscard]] virtual CommandInfo info() const = 0;

  /// The command's own arguments and options. The shared ones are added for it.
  virtual void declare(Options& options) = 0;

  /// Throws `InputError` for exit code 2.
  virtual ExitCode run(const Invocation& invocation) = 0;
};

using CommandPtr = std::unique_ptr<Command>;

/// Parses the command line, runs one of `commands`, and reports its errors.
ExitCode dispatch(const std::vector<CommandPtr>& commands, int argc, const char* const* argv);

}  // namespace gramprobe::cli
