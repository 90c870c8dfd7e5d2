/// Advice for a command line that is a fair guess, but not ours.
#pragma once

#include <span>
#include <string>

#include "command.hpp"

namespace gramprobe::cli {

/// For any mistake in a command's arguments.
[[nodiscard]] std::string help_with_usage(const CommandInfo& info);

/// For a first word that is none of `commands`.
[[nodiscard]] std::string help_with_command(const std::string& given, std::span<const std::string> commands);

/// For an option that is none of the command's `flags`. Empty if nothing is near.
[[nodiscard]] std::string help_with_option(const std::string& given, std::span<const std::string> flags);

/// Throws `InputError` with `help` if there is no such file, for an argument that may have been meant as
/// something else. `-` is standard input.
void require_file(const std::string& path, const std::string& help);

}  // namespace gramprobe::cli
