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

  /// Throws `InputError` for options that do not go together. It is called before `run`, and reads no file.
  virtual void refuse_clashes(const SharedOptions& /*shared*/) const {}

  /// Throws `InputError` for exit code 2.
  virtual ExitCode run(const Invocation& invocation) = 0;
};

/// A command's own options, and the shared ones.
[[nodiscard]] inline Options options_of(Command& command, SharedOptions& shared) {
  Options options;
  command.declare(options);
  shared.declare(options, command.info().formats);
  return options;
}

using CommandPtr = std::unique_ptr<Command>;

/// Makes every command anew: one runs once, and a project may have several grammars to run it on.
using CommandMaker = std::vector<CommandPtr> (*)();

[[nodiscard]] CommandPtr new_command(CommandMaker make_commands, const std::string& name);

/// In the order of the help.
[[nodiscard]] std::vector<CommandPtr> all_commands();

/// Parses the command line, runs one of the commands, and reports its errors.
ExitCode dispatch(CommandMaker make_commands, int argc, const char* const* argv);

}  // namespace gramprobe::cli
