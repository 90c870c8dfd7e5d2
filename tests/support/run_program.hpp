/// Running the built program as a user would.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/paths.hpp"

namespace gramprobe::testing {

struct Outcome {
  int exit_code = 0;  ///< 128 plus the signal, if one ended the program.
  std::string out{};
  std::string err{};
};

/// Runs any program, with no shell, in the project's root folder.
[[nodiscard]] Outcome run_command(const std::vector<std::string>& command, const std::string& input = {});

/// Runs `gramprobe` in the same way.
[[nodiscard]] Outcome run_gramprobe(std::vector<std::string> arguments, const std::string& input = {});

/// Runs the command `arguments[0]` on a file that holds `grammar`.
Outcome run_on(std::string_view grammar, std::vector<std::string> arguments);

/// Runs a bash script in `folder`, and stops at the first command that fails. The script has `gramprobe`, a
/// git that reads no configuration of the user's, and `commit`, which commits all files.
Outcome run_script(const ScratchFolder& folder, std::string_view script);

/// Compares with tests/cli/golden/NAME.txt. With GRAMPROBE_UPDATE_GOLDEN=1 it writes that file instead.
void expect_golden(const std::string& name, const std::string& actual);

}  // namespace gramprobe::testing
