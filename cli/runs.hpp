/// Carrying out a command line that has been parsed: its runs, their report, and their errors.
#pragma once

#include "command.hpp"

namespace gramprobe::cli {

/// `shared` is as the command line alone has it. Of several exit codes, the gravest is returned.
ExitCode run_all(CommandMaker make_commands, const CommandInfo& info, const Given& given,
                 const SharedOptions& shared);

}  // namespace gramprobe::cli
