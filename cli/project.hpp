/// From one command line to the runs that it stands for, given the project file.
///
/// `gramprobe check` is a run for each grammar of the file, with its settings. `gramprobe check a.y` is one
/// run, with settings if the file lists `a.y`. Where the file adds nothing, the command line is the only run.
#pragma once

#include <filesystem>
#include <vector>

#include "command.hpp"

namespace gramprobe::cli {

struct PlannedRun {
  Given given{};

  /// Where to run, if not in the current folder. A `command` of the file is meant for the file's folder; the
  /// paths in `given` are then absolute, or relative to that.
  std::filesystem::path folder{};

  std::vector<Label> stated{};  ///< The values that the file has for this grammar.

  /// For the version that it is compared with: `given`, with the file's settings as they were at that
  /// revision.
  std::optional<Given> earlier{};
};

struct Plan {
  std::vector<PlannedRun> runs{};  ///< At least one.

  /// If all of the file's grammars are compared with a revision: those that it listed only then.
  std::vector<std::string> unlisted{};
  std::string revision{};
};

/// The required argument that the project file can stand in for, if there is one.
[[nodiscard]] const Option* argument_from_project(const Options& options);

/// Throws `InputError`.
[[nodiscard]] Plan plan_runs(CommandMaker make_commands, const CommandInfo& info, const Given& given);

}  // namespace gramprobe::cli
